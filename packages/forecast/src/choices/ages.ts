import { ageSpan, type MortalityData, type Range, selectData, sum, type Warning } from "@mort/core";
import type { Model } from "@mort/models";
import { ends, observed, usableCells } from "./cells";

/** Pensioners' ages, on which every model fits well. Above them the data thin out. @internal */
export const USUAL_AGES: Range = [55, 95];
/** The age at which a forecast is judged, and valued unless another is named. @internal */
export const USUAL_AGE = 65;
const FEWEST_AGES = 3;
/** Below this age mortality is far from any line or parabola through the older ages. */
const YOUNG = 30;

/** The usual ages, widened to hold `age`. An open group is no single age, so it is left out. @internal */
export function usualAges(data: MortalityData, age: number): Range | undefined {
  const open = data.openAge && data.ages.length > 1 ? data.ages.at(-1) : undefined;
  const closed = observed(data, "age").filter((start) => start !== open);
  const lastOf = (start: number): number => start + data.ageWidths[data.ages.indexOf(start)] - 1;
  const usual = closed.filter(
    (start) =>
      lastOf(start) >= Math.min(USUAL_AGES[0], age) &&
      (lastOf(start) <= USUAL_AGES[1] || start <= age),
  );
  return ends(usual.length >= FEWEST_AGES ? usual : closed);
}

/** All the ages, unless the model has no level for each and the data start in youth. */
export function agesForModel(
  data: MortalityData,
  model: Model,
  age = USUAL_AGE,
): { data: MortalityData; warnings: Warning[] } {
  const followsAnyShape = model.offset || model.terms.some(({ axis }) => axis === "age");
  if (followsAnyShape || data.ages[0] >= Math.min(YOUNG, age)) return { data, warnings: [] };
  const chosen = selectData(data, { ages: usualAges(data, age) });
  const message =
    `Model ${model.name} has no level for each age, so it cannot follow mortality from age ` +
    `${data.ages[0]}. Only ages ${ageSpan(chosen).join("-")} are used. --ages chooses others.`;
  return {
    data: chosen,
    warnings: chosen.ages[0] > data.ages[0] ? [{ code: "usual-ages-used", message }] : [],
  };
}

/** With fewer deaths a year than this, an age's own trend is mostly chance. */
const FEW_DEATHS = 10;

/** The oldest age before the deaths thin out, if they do so above the usual ages. */
export function lastDenseAge(data: MortalityData): number | undefined {
  const cells = usableCells(data);
  const years = sum([...new Set(cells.map(({ column }) => column))].map((i) => data.yearWidths[i]));
  const deaths = data.ages.map(() => 0);
  for (const cell of cells) deaths[cell.row] += cell.deaths;
  const row = data.ages.findIndex(
    (age, i) => age > USUAL_AGES[1] && deaths[i] < FEW_DEATHS * years,
  );
  return row >= FEWEST_AGES ? data.ages[row - 1] : undefined;
}
