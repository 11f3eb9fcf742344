import { checkOptions, selectData, sum, type Warning } from "@mort/core";
import { type Fit, refit, requireConverged } from "@mort/fitting";
import { requireAligned } from "./alignment";
import { compareLikelihoods, type LikelihoodRatioTest, requireLikelihoodFit } from "./statistic";
import { nullHold, type TestedEffects, testedEffects, withSettingKnown } from "./tested-effects";

export interface ReferenceTestOptions {
  /** The effects that the null hypothesis fixes at the reference's values. Default: `"all"`. */
  readonly on?: TestedEffects;
}

/** Up to this share of the reference's deaths, its own sampling error hardly matters. */
const NEGLIGIBLE_SHARE = 0.1;

function referenceWarnings(fitted: Fit, reference: Fit): Warning[] {
  const passedOn = reference.warnings.map(({ message, ...rest }) => ({
    ...rest,
    message: `In the reference: ${message}`,
  }));
  const { ages, years } = fitted.data;
  const common = selectData(reference.data, {
    ages: [ages[0], ages[ages.length - 1]],
    years: [years[0], years[years.length - 1]],
  });
  const [own, other] = [fitted.data, common].map(({ deaths }) => sum(deaths.flat().map(Number)));
  if (own <= NEGLIGIBLE_SHARE * other) return passedOn;
  const message =
    "The test takes the reference's estimates as exact. As a test that two separate populations " +
    `share their true effects, its statistic is about ${(1 + own / other).toFixed(2)} times too large.`;
  return [...passedOn, { code: "reference-not-large", message }];
}

/**
 * Tests whether some or all of a fit's effects equal a reference fit's, which are taken as exact:
 * Γ = 2 (l(unrestricted) - l(restricted)), where the restricted fit holds those effects and
 * estimates the rest again. Sections 5 and 7 of Chen, Cairns and Kleinow (2017).
 *
 * @example
 * likelihoodRatioTest(fit(m7(), scheme, cells), fit(m7(), nation, cells), { on: "cohort" });
 */
export function likelihoodRatioTest(
  fitted: Fit,
  reference: Fit,
  options: ReferenceTestOptions = {},
): LikelihoodRatioTest {
  checkOptions("likelihoodRatioTest", options, ["on"]);
  requireLikelihoodFit(fitted);
  requireConverged(reference);
  const tested = testedEffects(fitted, options.on ?? "all");
  requireAligned(fitted, reference, tested);
  const unrestricted = withSettingKnown(fitted);
  const restricted = refit(unrestricted, { hold: nullHold(fitted, reference, tested) });
  const hypothesis = `${tested.map(({ name }) => name).join(", ")} as in the reference`;
  return compareLikelihoods(
    hypothesis,
    restricted,
    unrestricted,
    referenceWarnings(fitted, reference),
  );
}
