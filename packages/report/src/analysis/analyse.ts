import {
  deepFreeze,
  defaultSeed,
  type MortalityData,
  mergeWarnings,
  type Surface,
  selectData,
  type Warning,
} from "@mort/core";
import { type AnyFit, alignReference, declarationOf, forecast } from "@mort/forecast";
import {
  type DispersionTest,
  dispersionTest,
  type ResidualTests,
  residualTests,
} from "@mort/hypothesis-tests";
import { type Model, modelsByName } from "@mort/models";
import { type Basis, chooseBasis, withImprovement } from "./basis";
import { checkData, type DataChecks } from "./data-checks";
import { checkFit, type FitCheck, requireDenseCells } from "./diagnostics";
import {
  classicalFigures,
  type Headline,
  headlineFigures,
  type Rival,
  rivalsAmong,
} from "./figures";
import {
  chooseFuture,
  type ForecastFacts,
  factsOf,
  type Question,
  questionOf,
  type Reasons,
  withoutReference,
} from "./future";
import { chooseModel, type ModelChoice } from "./models";
import { type AnalysisOptions, type AnalysisSettings, checkAnalysisOptions } from "./options";
import { type Generation, generationsOf, improvementOf, type Outlook, outlookOf } from "./outlook";
import { stepsOf } from "./progress";
import { compareWithReference, type ReferenceAnalysis } from "./reference";
import { chooseAge, classicalScope, type Scope, scopeOf } from "./scope";
import { type Smoothing, smoothLatest } from "./smoothing";
import { after, attempt, required, type Step, skipped } from "./step";
import { type TrackRecord, trackRecordOf } from "./track-record";

/** All that a report shows. It is plain data, so a worker can post it to a page. */
export interface Analysis {
  readonly kind: "analysis";
  readonly settings: AnalysisSettings;
  /** The cells behind the forecast. */
  readonly scope: Scope;
  /** Those of the classical models, the tests and the graduation. */
  readonly classicalScope: Scope;
  readonly checks: DataChecks;
  /** What the figures rest on. */
  readonly forecast: Step<ForecastFacts>;
  /** The classical models of the data on their own. */
  readonly models: Step<ModelChoice>;
  /** Where the forecast borrows, those of the reference. */
  readonly referenceModels: Step<ModelChoice> | null;
  /**
   * A classical model of the population. Unless its `isHeadline` is true, the figures do not come
   * from it, and it is the best of those shown beside them.
   */
  readonly basis: Step<Basis>;
  /**
   * Why the data have no projection of their own, and why none is borrowed: for the forecast, or
   * else for the basis. Null where neither lacks one.
   */
  readonly reasons: Reasons;
  readonly headline: Step<Headline>;
  readonly generations: readonly Generation[];
  /** The central figures under every classical model but the headline's, from the lowest BIC. */
  readonly classicalModels: readonly Rival[];
  /** The first two of those that have figures and are in no doubt. */
  readonly rivals: readonly Rival[];
  /** Where the forecast borrows, the headline from the data alone. */
  readonly alone: Step<Headline> | null;
  readonly outlook: Step<Outlook>;
  readonly improvement: Step<Surface<"improvement">>;
  readonly trackRecord: Step<TrackRecord>;
  readonly fitCheck: Step<FitCheck>;
  readonly dispersion: Step<DispersionTest>;
  readonly forecasts: Step<ResidualTests>;
  readonly smoothing: Step<Smoothing>;
  readonly reference: ReferenceAnalysis | null;
  /** Those of the data and of the headline figures. Each other step holds its own. */
  readonly warnings: readonly Warning[];
}

const STEPS = [
  "Forecasting",
  "Valuing",
  "Forecasting from past years",
  "Comparing models",
  "Trying other assumptions",
  "Testing the fit",
  "Graduating and comparing",
] as const;

/** The classical model that was asked for, if any was. */
function givenModel({ saved, request: { model } }: Question): Model | undefined {
  if (typeof model === "object") return model;
  if (model) return attempt(() => modelsByName([model])[0]).result ?? undefined;
  const fitted = saved?.fit.kind === "borrowed-fit" ? saved.fit.reference : saved?.fit;
  return (fitted?.kind === "fit" && attempt(() => declarationOf(fitted)).result) || undefined;
}

/**
 * Runs the whole analysis behind a report. Its headline is `forecastFigures` of `forecast` with the
 * same options; a fit or a saved forecast is used as it stands. A step that the data do not allow
 * holds its reason in place of a result. A bad option is refused.
 *
 * @example
 * const html = reportHtml(await analyse(scheme, { reference: nation, interest: 0.03 }));
 */
export async function analyse(
  source: MortalityData | AnyFit,
  options: AnalysisOptions = {},
): Promise<Analysis> {
  checkAnalysisOptions(options);
  const question = questionOf(source, options);
  // A slip in the ages or years is the caller's, and no fault of the data.
  selectData(question.whole, { ages: options.ages, years: options.years });
  const begin = stepsOf(STEPS, options);
  await begin("Forecasting");
  const choices = chooseFuture(source, options);
  const { future, asked } = choices;
  const paths = future.result;
  const scope = scopeOf(asked, options, paths?.plan);
  const facts = after(future, (made) => factsOf(made, choices));
  const { interest = 0.02, level = 0.9, paths: count = 10_000, seed = defaultSeed } = options;
  const settings = {
    age: chooseAge(paths ?? scope.data, options.age),
    interest,
    level,
    paths: paths?.count ?? count,
    seed: paths?.seed ?? seed,
  };

  await begin("Valuing");
  const headline = after(future, (made) => headlineFigures(made, settings));
  const outlook = after(future, (made) => outlookOf(made, settings));
  const generations = after(headline, (own) => generationsOf(required(future), own, settings));

  await begin("Forecasting from past years");
  const trackRecord = paths
    ? await trackRecordOf({ asked, future: paths, scope }, settings, options.signal)
    : skipped(future.reason ?? "");

  await begin("Comparing models");
  const { whole, reference } = asked;
  const [classical, given] = [classicalScope(scope, settings.age), givenModel(asked)];
  const candidates = attempt(() => chooseModel(classical, given));
  const borrowed = facts.result?.isBorrowed
    ? attempt(() => chooseModel(classical, given, reference))
    : null;
  const model = after(candidates, ({ chosen }) => chosen.model);
  const referenceModels = borrowed && after(borrowed, ({ choice }) => choice);
  const models = after(candidates, ({ choice }) => choice);
  const { basis, reasons } = chooseBasis(future, { scope: classical, own: candidates, borrowed });

  await begin("Trying other assumptions");
  const entries = (borrowed?.result ?? candidates.result)?.entries ?? [];
  const others = entries.filter((entry) => entry.model !== given);
  const classicalModels = classicalFigures(others, settings, headline.result?.year);
  const alone =
    borrowed && !asked.saved
      ? attempt(() => headlineFigures(forecast(whole, withoutReference(asked).request), settings))
      : null;

  await begin("Testing the fit");
  const { data, skipYears } = classical;
  const tested = { skipYears, seed: settings.seed };
  const fitCheck = after(future, ({ plan }) => checkFit(plan.fit, settings.seed));
  const dense = attempt(() => requireDenseCells(data));
  const dispersion = after(dense, () => dispersionTest(data, tested));
  const forecasts = after(dense, () =>
    residualTests(required(model), data, { ...tested, adjust: true }),
  );

  await begin("Graduating and comparing");
  const aligned = reference
    ? attempt(() => alignReference(reference, data))
    : skipped("No reference was given.");
  return deepFreeze({
    kind: "analysis",
    settings,
    scope,
    headline:
      basis.result?.type === "fixed" && outlook.result
        ? after(headline, (own) => withImprovement(own, outlook.result))
        : headline,
    classicalModels,
    rivals: rivalsAmong(classicalModels),
    alone,
    outlook,
    trackRecord,
    models,
    referenceModels,
    fitCheck,
    dispersion,
    forecasts,
    classicalScope: classical,
    checks: checkData(scope),
    forecast: facts,
    basis,
    reasons: {
      own: alone?.reason ?? choices.reasons.own ?? reasons.own,
      borrowed: choices.reasons.borrowed ?? reasons.borrowed,
    },
    generations: generations.result ?? [],
    improvement: after(future, improvementOf),
    smoothing: attempt(() => smoothLatest(classical, aligned.result, level)),
    reference: reference ? compareWithReference(classical, reference, aligned, model, level) : null,
    warnings: mergeWarnings(scope.data.warnings, (headline.result ?? paths)?.warnings ?? []),
  });
}
