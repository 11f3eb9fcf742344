import {
  type MemberSex,
  type PortfolioValue,
  type Sensitivities,
  sensitivities,
} from "@mort/annuities";
import { deepFreeze, mergeWarnings, type Sex, type Warning, yearSpan } from "@mort/core";
import type { InputFile } from "@mort/data-hmd";
import { type AssumedLevel, levelFor, type SchemeAssumption } from "@mort/experience";
import { type Forecast, USUAL_AGE } from "@mort/forecast";
import { lifeExpectancy, lifeTable, type MortalitySource } from "@mort/life-tables";
import { longTermRates } from "@mort/valuation";
import { type Begin, stepsOf } from "../analysis/progress";
import { attempt, done, type Step } from "../analysis/step";
import { rangeText } from "../format";
import { impersonal } from "./impersonal";
import {
  checkRevalueOptions,
  type RevalueOptions,
  type SchemeOptions,
  type Terms,
  type ValuationBasis,
} from "./options";
import { PREPARING, type PreparedScheme, prepare } from "./prepare";
import {
  assumptionOf,
  basisOf,
  ratesOf,
  requirePrepared,
  totalValue,
  valuationOf,
  valuationYear,
} from "./value";

/** The mortality of one sex's average member. */
export interface AssumedLife {
  readonly sex: MemberSex;
  readonly age: number;
  /** The year of valuation or, with none, the first that is forecast. Null if the rates need none. */
  readonly year: number | null;
  /** At `age` in that year, and for one who reaches it 20 years later. */
  readonly lifeExpectancy: number | null;
  readonly lifeExpectancyLater: number | null;
  /** The chance of dying within a year, at each age in that year. */
  readonly rates: readonly { readonly age: number; readonly q: number }[];
}

/** The forecast that one sex's rates improve by. */
export interface AssumedTrend extends Pick<Forecast, "longRunPace" | "start" | "warnings"> {
  readonly sex: Sex;
  readonly model: string;
  /** "England and Wales, 1967–2016". */
  readonly source: string;
}

/** The value on the central rates, had the experience been given another weight. */
export type Alternative = { readonly label: string; readonly value: number };

/** All that a scheme's report shows. It is plain data, with no member's name, id or date. */
export interface SchemeAnalysis
  extends Pick<
    PreparedScheme,
    "experience" | "againstReference" | "hasSyntheticReference" | "citations"
  > {
  readonly kind: "scheme-analysis";
  readonly label: string;
  /** The options that were set, with the date, interest, level, paths and seed that were used. */
  readonly settings: PreparedScheme["study"] & Terms & ValuationBasis;
  readonly trends: readonly AssumedTrend[];
  readonly lives: readonly AssumedLife[];
  readonly value: Step<PortfolioValue>;
  readonly sensitivities: Step<Sensitivities>;
  readonly alternatives: readonly Alternative[];
  readonly warnings: readonly Warning[];
}

const VALUING = ["Valuing", "Trying other assumptions"] as const;
export const YEARS_LATER = 20;
/** Where only the central rates are used. */
const FEW_PATHS = 10;

function lifeOn(sex: MemberSex, source: MortalitySource, year?: number): AssumedLife {
  const age = USUAL_AGE;
  const dated = (later: number): number | null =>
    year === undefined
      ? null
      : attempt(() => lifeExpectancy(source, { age, cohort: year + later - age }).ex).result;
  const table =
    attempt(() => lifeTable(source, { year })).result ?? attempt(() => lifeTable(source)).result;
  return {
    sex,
    age,
    year: year ?? null,
    lifeExpectancy: dated(0) ?? attempt(() => lifeExpectancy(source, { age }).ex).result,
    lifeExpectancyLater: dated(YEARS_LATER),
    rates: table?.rows.map((row) => ({ age: row.age, q: row.qx })) ?? [],
  };
}

function describeRates(
  scheme: PreparedScheme,
  basis: ValuationBasis,
  value: PortfolioValue | null,
): Pick<SchemeAnalysis, "lives" | "trends"> {
  const sexes = (["female", "male"] as const).filter(
    (sex) => attempt(() => levelFor(assumptionOf(scheme), sex)).result,
  );
  const { sources, forecasts } = ratesOf(scheme, sexes, { ...basis, paths: FEW_PATHS });
  const year = valuationYear(scheme) ?? value?.year ?? [...forecasts.values()][0]?.years[0];
  return {
    lives: sexes.map((sex) => lifeOn(sex, sources[sex] as MortalitySource, year)),
    trends: [...forecasts].map(([sex, { plan, longRunPace, start, warnings }]) => ({
      sex,
      start,
      warnings,
      ...(longRunPace && { longRunPace }),
      model: plan.fit.model.name,
      source: `${plan.fit.data.label}, ${rangeText(yearSpan(plan.fit.data))}`,
    })),
  };
}

/** A forecast's warnings speak of "the data", which a reader would take for the scheme's. */
function withTrendsNamed(warnings: readonly Warning[], trends: readonly AssumedTrend[]): Warning[] {
  return warnings.map((warning) => {
    const from = trends.filter((trend) =>
      trend.warnings.some(({ message }) => message === warning.message),
    );
    if (from.length === 0) return warning;
    const which = from.length < trends.length ? ` (${from[0].sex})` : "";
    return { ...warning, message: `In the reference${which}: ${warning.message}` };
  });
}

/** The assumption with no weight for the scheme's deaths and, unless they have it already, with full weight. */
function otherAssumptions(scheme: PreparedScheme): [string, SchemeAssumption][] {
  const assumption = assumptionOf(scheme);
  const withLevels = (
    change: (level: AssumedLevel) => Partial<AssumedLevel>,
  ): SchemeAssumption => ({
    ...assumption,
    levels: assumption.levels.map((level) => ({ ...level, ...change(level) })),
  });
  const ratios = scheme.experience[assumption.weight];
  const none = withLevels(() => ({ multiplier: 1, averageRating: 1 }));
  const full = withLevels(({ sex, multiplier }) => ({
    multiplier: ratios.find((row) => row.sex === sex)?.ratio || multiplier,
  }));
  const others: [string, SchemeAssumption][] = [
    ["No weight for the scheme's own deaths", { ...none, factors: [] }],
    ["Full weight for the scheme's own deaths", full],
  ];
  return ratios.every(({ credibility }) => credibility === 1) ? others.slice(0, 1) : others;
}

async function valuesOf(
  scheme: PreparedScheme,
  basis: ValuationBasis,
  begin: Begin<(typeof VALUING)[number]>,
  signal?: AbortSignal,
): Promise<Pick<SchemeAnalysis, "value" | "sensitivities" | "alternatives">> {
  if (scheme.members.reason !== null)
    return { value: scheme.members, sensitivities: scheme.members, alternatives: [] };
  const onProgress = await begin("Valuing");
  const valuation = valuationOf(scheme, basis);
  const value = await totalValue(valuation, { onProgress, signal });
  await begin("Trying other assumptions");
  const { members, sources, options } = valuation;
  const varied = await sensitivities(members, sources, {
    ...options,
    withLongTermRate: longTermRates(sources),
    signal,
  });
  const alternatives: Alternative[] = [];
  for (const [label, assumption] of otherAssumptions(scheme)) {
    const other = valuationOf(scheme, { ...basis, paths: FEW_PATHS }, assumption);
    alternatives.push({ label, value: (await totalValue(other, { signal })).central });
  }
  return {
    value: done(value),
    sensitivities: done({ ...varied, warnings: impersonal(varied.warnings) }),
    alternatives,
  };
}

/**
 * From a file of member records to the reserve: the checks, the experience, the assumption that
 * follows from it, and the value with its cash flows, risks and sensitivities. The value is that of
 * `valueScheme` on `assumptionRates`. Records with no pensions give all but the value.
 *
 * @example
 * const analysis = await analyseScheme(file, { reference: { female, male }, interest: 0.04 });
 */
export function analyseScheme(file: InputFile, options: SchemeOptions): Promise<SchemeAnalysis>;
export function analyseScheme(
  scheme: PreparedScheme,
  options?: RevalueOptions,
): Promise<SchemeAnalysis>;
export async function analyseScheme(
  source: InputFile | PreparedScheme,
  options: SchemeOptions = {},
): Promise<SchemeAnalysis> {
  const isPrepared = (one: typeof source): one is PreparedScheme => "kind" in Object(one);
  if (isPrepared(source)) {
    requirePrepared(source);
    checkRevalueOptions("A prepared scheme", options);
  }
  const begin = stepsOf(isPrepared(source) ? VALUING : [...PREPARING, ...VALUING], options);
  const scheme = isPrepared(source) ? source : await prepare(source, options, begin);
  const { experience, againstReference, hasSyntheticReference, citations } = scheme;
  const basis = basisOf(scheme, options);
  const values = await valuesOf(scheme, basis, begin, options.signal);
  const value = values.value.result;
  const used = value && { interest: value.interest, paths: value.simulations, seed: value.seed };
  const rates = describeRates(scheme, basis, value);
  const warnings = mergeWarnings(experience.warnings, scheme.warnings, value?.warnings ?? []);
  return deepFreeze({
    kind: "scheme-analysis",
    label: experience.label,
    settings: { ...scheme.study, ...scheme.terms, ...basis, ...used, level: experience.level },
    experience,
    againstReference,
    hasSyntheticReference,
    citations,
    ...rates,
    ...values,
    warnings: withTrendsNamed(warnings, rates.trends),
  });
}
