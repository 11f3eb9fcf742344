import {
  ComputationError,
  checkChoice,
  checkNumber,
  checkOptions,
  cholesky,
  deepFreeze,
  InputError,
  mergeWarnings,
  type Row,
  sum,
  type Warning,
} from "@mort/core";
import {
  type Design,
  designOf,
  type FactorRow,
  factorRow,
  refuseConfounded,
} from "../compare/design";
import { type BandOptions, checkNames, groupingOf } from "../compare/groupings";
import { type Lives, livesOf, type SchemeData } from "../compare/lives";
import { counted, type RecordChecks } from "../study/checks";
import type { Period } from "../study/period";
import { type StudyOptions, studyOptions } from "../study/study";
import { type CurvePoint, curveOf } from "./curve";
import { decade, type LawName, lawNames, laws, pivotAge } from "./laws";
import { maximise } from "./likelihood";
import { nodesOf } from "./nodes";
import { type LawParameter, parametersOf } from "./parameters";

export interface LawOptions extends StudyOptions, BandOptions {
  /** Default: all. */
  readonly laws?: readonly LawName[];
  /** Columns whose levels each add to α. They may include `sex` and `pension`. */
  readonly factors?: readonly string[];
  /** Of the intervals. Default 0.9. */
  readonly level?: number;
}

/** One law, fitted by maximum likelihood. */
export interface LawFit {
  readonly law: LawName;
  readonly formula: string;
  readonly logLik: number;
  readonly aic: number;
  /** For lives at each factor's first level. A term that vanished has null for both numbers. */
  readonly parameters: readonly LawParameter[];
  readonly factors: readonly FactorRow[];
  /** By age last birthday, all lives together. */
  readonly curve: readonly CurvePoint[];
}

export interface LawFits {
  readonly kind: "laws";
  readonly label: string;
  readonly period: Period;
  readonly level: number;
  /** From the lowest AIC, which is the best. */
  readonly laws: readonly LawFit[];
  /** Null for deaths and exposures. */
  readonly checks: RecordChecks | null;
  readonly warnings: readonly Warning[];
}

function checkEstimable({ classes, terms }: Design, lives: Lives): void {
  if (!lives.deaths.some((deaths) => deaths > 0)) {
    throw new InputError(
      "no-deaths",
      `${lives.label} has no deaths in the study, so no law can be fitted.`,
    );
  }
  const products = [0, ...terms].map(() => new Float64Array(terms.length + 1));
  for (const one of classes) {
    const at = [0, ...one.terms.map((term) => term + 1)];
    for (const j of at) for (const k of at) products[j][k]++;
  }
  if (!cholesky(products, 1e-10)) refuseConfounded();
}

function fitWarnings(
  lives: Lives,
  design: Design,
  fits: readonly LawFit[],
  failed: readonly LawName[],
): Warning[] {
  const warnings = fits.flatMap(({ law, parameters }) => {
    const gone = parameters
      .filter(({ estimate }) => estimate === null)
      .map(({ parameter }) => parameter);
    const message = `The ${law} law fits best without its ${gone.join(" and ")}, and is then a simpler law.`;
    return gone.length > 0 ? [{ code: "parameter-at-limit", message }] : [];
  });
  if (failed.length > 0) {
    const message = `These lives do not settle the parameters of ${failed.join(" or ")}, which the comparison leaves out.`;
    warnings.push({ code: "not-converged", message });
  }
  const deaths = Math.round(sum(lives.deaths));
  if (deaths < 30) {
    const message = `The laws rest on ${counted(deaths, "death")}, too few for their standard errors or their ranking to hold. Compare with a table.`;
    warnings.push({ code: "few-deaths", message });
  }
  const { sexCodes, used } = lives;
  const firstSex = sexCodes[used.indexOf(1)];
  if (
    sexCodes.some((code, i) => used[i] && code !== firstSex) &&
    !design.terms.some(({ factor }) => factor === "sex")
  ) {
    const message =
      "Both sexes were given one law. Add sex to the factors (--factors sex), or fit each alone (--sex).";
    warnings.push({ code: "sexes-pooled", message });
  }
  return warnings;
}

/**
 * Fits laws of mortality to individual lifetimes, each observed from its entry to its exit or death,
 * and ranks them by AIC.
 */
export function fitLaws(scheme: SchemeData, options: LawOptions = {}): LawFits {
  checkOptions("fitLaws", options, [...studyOptions, "laws", "factors", "pensionBands", "level"]);
  const level = checkNumber("level", options.level ?? 0.9, { above: 0, below: 1 });
  const names = checkNames("laws", options.laws ?? lawNames).map((name) =>
    checkChoice("law", name, lawNames),
  );
  checkNumber("The number of laws", names.length, { min: 1 });
  const lives = livesOf(scheme, options);
  const groupings = checkNames("factors", options.factors ?? []).map((name) =>
    groupingOf(lives, name, options),
  );
  if (options.pensionBands && !groupings.some(({ name }) => name === "pension")) {
    throw new InputError(
      "invalid-option",
      "The pension bands are not used. Add pension to the factors (--factors).",
    );
  }
  const design = designOf(groupings, lives.deaths, (spell) => lives.used[spell] === 1);
  checkEstimable(design, lives);
  const nodes = nodesOf(lives, design);

  // Every law starts from Gompertz's, whose likelihood is concave and has one maximum.
  const all = nodes.flat();
  const risk = sum(all.map(({ age, time }) => time * Math.exp((age - pivotAge) / decade)));
  const rough = [Math.log(sum(lives.deaths) / risk), 1, ...design.terms.map(() => 0)];
  const [pivot, slope, ...effects] = maximise(laws.gompertz, design, nodes, [rough]).estimates;
  const fits = names.flatMap((name): LawFit[] => {
    const law = laws[name];
    const starts = law.starts(pivot, slope / decade).map((start) => [...start, ...effects]);
    const found = maximise(law, design, nodes, starts);
    const { covariance, estimates, logLik } = found;
    if (!covariance) return [];
    const factors = design.terms.map((term, k) => {
      const at = law.parameters.length + k;
      return factorRow(term, estimates[at], Math.sqrt(covariance[at][at]), level);
    });
    const parameters = parametersOf(name, { ...found, covariance });
    const curve = curveOf(law, estimates, design, nodes, level);
    const aic = 2 * (estimates.length - logLik);
    return [{ law: name, formula: law.formula, logLik, aic, parameters, factors, curve }];
  });
  if (fits.length === 0) {
    const message = `These lives do not settle the parameters of ${names.join(" or ")}. Try a simpler law or fewer factors, or compare with a table.`;
    throw new ComputationError("not-converged", message);
  }
  const failed = names.filter((name) => !fits.some(({ law }) => law === name));
  return deepFreeze({
    kind: "laws",
    label: lives.label,
    period: lives.period,
    level,
    laws: fits.toSorted((a, b) => a.aic - b.aic),
    checks: lives.checks(),
    warnings: mergeWarnings(lives.warnings, fitWarnings(lives, design, fits, failed)),
  });
}

/** A tidy row for each parameter and each factor's level, of each law. */
export function lawRows({ laws: fits }: LawFits): Row[] {
  return fits.flatMap(({ law, logLik, aic, parameters, factors }) =>
    [
      ...parameters.map(({ parameter, ...numbers }) => ({ parameter, level: null, ...numbers })),
      ...factors.map(({ factor, level, estimate, standardError }) => ({
        parameter: factor,
        level,
        estimate,
        standardError,
      })),
    ].map((row) => ({ law, logLik, aic, ...row })),
  );
}
