import { deepFreeze, type MortalityData, mergeWarnings, type Warning } from "@mort/core";
import { alignReference } from "@mort/forecast";
import type { Smr } from "@mort/graduation";
import {
  type DispersionTest,
  dispersionTest,
  type ResidualTests,
  residualTests,
} from "@mort/hypothesis-tests";
import type { Model } from "@mort/models";
import { type Basis, ownSettings } from "./basis";
import { type Choices, chooseFuture } from "./choose-future";
import { checkData, type DataChecks } from "./data-checks";
import { checkFit, type FitCheck, requireDenseCells } from "./diagnostics";
import {
  type Headline,
  headlineFigures,
  type Outlook,
  outlookOf,
  type Rival,
  rivalFigures,
} from "./figures";
import { chooseModel, type ModelChoice } from "./models";
import { type AnalysisOptions, type AnalysisSettings, checkAnalysisOptions } from "./options";
import { compareLevels, type EffectsTest, testEffects } from "./reference";
import { chooseAge, chooseScope, type Scope } from "./scope";
import { type Smoothing, smoothLatest } from "./smoothing";
import { after, attempt, required, type Step, skipped } from "./step";

/** The data against their reference. */
export interface ReferenceAnalysis extends Pick<MortalityData, "label" | "sex" | "source"> {
  readonly smr: Step<Smr>;
  readonly tests: readonly Step<EffectsTest>[];
}

/** All that a report shows. It is plain data, so a worker can post it to a page. */
export interface Analysis {
  readonly kind: "analysis";
  readonly settings: AnalysisSettings;
  readonly scope: Scope;
  readonly checks: DataChecks;
  /** The models of the data on their own. */
  readonly models: Step<ModelChoice>;
  readonly basis: Step<Basis>;
  /** Why the basis is not the data's own model, and why it is not borrowed. Null where it is. */
  readonly reasons: Choices["reasons"];
  readonly headline: Step<Headline>;
  /** The central figures under the next best models. */
  readonly rivals: readonly Rival[];
  /** Where the basis is borrowed, the headline from the data alone. */
  readonly alone: Step<Headline> | null;
  readonly outlook: Step<Outlook>;
  readonly fitCheck: Step<FitCheck>;
  readonly dispersion: Step<DispersionTest>;
  readonly forecasts: Step<ResidualTests>;
  readonly smoothing: Step<Smoothing>;
  readonly reference: ReferenceAnalysis | null;
  /** Those of the data and of the headline figures. Each other step holds its own. */
  readonly warnings: readonly Warning[];
}

const STEPS = [
  "Checking the data",
  "Comparing models",
  "Projecting",
  "Valuing",
  "Trying other assumptions",
  "Testing the fit",
  "Graduating and comparing",
] as const;

/** Reports a step, and gives way so that a page can repaint and a signal can arrive. */
async function begin(step: (typeof STEPS)[number], options: AnalysisOptions): Promise<void> {
  options.onProgress?.({ step, done: STEPS.indexOf(step), total: STEPS.length });
  await new Promise((resolve) => setTimeout(resolve));
  options.signal?.throwIfAborted();
}

function compareWithReference(
  scope: Scope,
  { label, sex, source }: MortalityData,
  aligned: Step<MortalityData>,
  model: Step<Model>,
  level: number,
): ReferenceAnalysis {
  const reference = aligned.result;
  const tests = reference && after(model, (chosen) => testEffects(scope, reference, chosen));
  return {
    label,
    ...(sex && { sex }),
    ...(source && { source }),
    smr: after(aligned, (other) => compareLevels(scope, other, level)),
    tests: tests?.reason ? [tests] : (tests?.result ?? []),
  };
}

/**
 * Runs the whole analysis behind a report, with choices that suit the data: the ages and years,
 * the model, the kind of projection, and whether to borrow from the reference. A step that the data
 * do not allow holds its reason in place of a result. A bad option is refused.
 *
 * @example
 * const html = reportHtml(await analyse(scheme, { reference: nation, interest: 0.03 }));
 */
export async function analyse(
  whole: MortalityData,
  options: AnalysisOptions = {},
): Promise<Analysis> {
  const { model: given, ...numbers } = checkAnalysisOptions(whole, options);
  await begin("Checking the data", options);
  const scope = chooseScope(whole, options);
  const settings = { age: chooseAge(scope, options.age), ...numbers };
  const { data, skipYears } = scope;
  const { level, seed } = settings;
  const { reference } = options;
  const aligned = reference
    ? attempt(() => alignReference(reference, data))
    : skipped("No reference was given.");

  await begin("Comparing models", options);
  const candidates = attempt(() =>
    chooseModel({ data, skipYears, settings: ownSettings(scope, settings), given }),
  );
  const model = after(candidates, (own) => own.model);

  await begin("Projecting", options);
  const { future, unused, reasons } = chooseFuture({
    scope,
    settings,
    candidates,
    aligned,
    model: given,
    borrow: options.borrow,
  });

  await begin("Valuing", options);
  const headline = after(future, (chosen) => headlineFigures(chosen, settings));
  const isFixed = future.result?.basis.type === "fixed";
  const outlook = isFixed
    ? skipped(reasons.own ?? "")
    : after(future, (chosen) => outlookOf(chosen, settings));

  await begin("Trying other assumptions", options);
  const rivals = headline.result && future.result ? rivalFigures(future.result, settings) : [];
  const alone = unused && after(unused, (own) => headlineFigures(own, settings));

  await begin("Testing the fit", options);
  const fitCheck = after(future, ({ basis }) => checkFit(basis.fit, seed));
  const dense = attempt(() => requireDenseCells(data));
  const dispersion = after(dense, () => dispersionTest(data, { skipYears, seed }));
  const forecasts = after(dense, () =>
    residualTests(required(model), data, { skipYears, seed, adjust: true }),
  );

  await begin("Graduating and comparing", options);
  return deepFreeze({
    kind: "analysis",
    ...{ settings, scope, reasons, headline, rivals, alone, outlook },
    ...{ fitCheck, dispersion, forecasts },
    checks: checkData(scope),
    models: after(candidates, ({ choice }) => choice),
    basis: after(future, ({ basis }) => basis),
    smoothing: attempt(() => smoothLatest(scope, aligned.result, level)),
    reference: reference ? compareWithReference(scope, reference, aligned, model, level) : null,
    warnings: mergeWarnings(
      data.warnings,
      (headline.result ?? future.result?.paths)?.warnings ?? [],
    ),
  });
}
