import { type MortalityData, mortalityData, yearSpan } from "@mort/core";
import { total, usableCells } from "@mort/forecast";

/** The data added up over their years, as one group of years. Skipped years add nothing. */
export function poolYears(data: MortalityData, skipYears: readonly number[]): MortalityData {
  const cells = usableCells(data, skipYears);
  const byAge = data.ages.map((age) => cells.filter((cell) => cell.age === age));
  const [first, last] = yearSpan(data);
  return mortalityData({
    ...data,
    years: [first],
    yearWidths: [last - first + 1],
    exposureType: "central",
    deaths: byAge.map((own) => [total(own, "deaths")]),
    exposure: byAge.map((own) => [total(own, "exposure")]),
  });
}
