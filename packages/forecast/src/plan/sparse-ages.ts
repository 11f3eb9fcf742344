import { ageLabel, ComputationError, type MortalityData, selectData } from "@mort/core";
import type { Model } from "@mort/models";
import { lastDenseAge } from "../choices/ages";
import type { ForecastPlan } from "./plan";

/** Makes a plan from populations, each passed through `cut`. */
type Planner = (cut: (data: MortalityData) => MortalityData) => ForecastPlan;

/** The plan on every age, if that leaves none without a rate. */
function wholePlan(makePlan: Planner): ForecastPlan | undefined {
  try {
    const plan = makePlan((data) => data);
    return plan.fit.warnings.some(({ code }) => code === "age-without-deaths") ? undefined : plan;
  } catch (error) {
    if (error instanceof ComputationError) return undefined;
    throw error;
  }
}

/**
 * An effect for each age follows chance where the deaths thin out, or has no estimate at all. Such
 * ages are not fitted, and take their rates from the ages below. Ages that were asked for by name are
 * fitted if they can be.
 */
export function withoutSparseAges(
  trendData: MortalityData,
  model: Model,
  isAsked: boolean,
  makePlan: Planner,
): ForecastPlan {
  const hasAgeEffect = model.terms.some(
    ({ axis, loading }) => axis === "age" || typeof loading === "object",
  );
  const top = hasAgeEffect ? lastDenseAge(trendData) : undefined;
  if (top === undefined) return makePlan((data) => data);
  const whole = isAsked ? wholePlan(makePlan) : undefined;
  if (whole) return whole;
  const plan = makePlan((data) =>
    selectData(data, { ages: [data.ages[0], Math.min(top, data.ages[data.ages.length - 1])] }),
  );
  const { ages, ageWidths, openAge } = trendData;
  const older = ages.filter((age) => age > top);
  const message =
    `Ages ${[...new Set([`${older[0]}`, ageLabel(trendData, ages.length - 1)])].join(" to ")} have too few deaths to fit. Their rates follow ` +
    "Kannisto's curve through the ten ages below.";
  return {
    ...plan,
    ages: { ages, ageWidths, openAge },
    warnings: [...plan.warnings, { code: "sparse-ages-extended", message, ages: older }],
  };
}
