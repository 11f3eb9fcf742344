import { mean } from "@mort/core";
import type { StudyTable } from "../study";
import type { Result } from "./methods";
import type { Verdict } from "./scores";

function scoreRow(label: string, results: readonly Result[]): (string | number)[] {
  const average = (
    kind: "rates" | "annuities",
    digits: number,
    unit: string,
    value: (one: Verdict) => number,
  ): string => {
    const all = results.flatMap(({ verdicts }) => verdicts?.[kind] ?? []);
    return all.length > 0 ? `${(100 * mean(all.map(value))).toFixed(digits)}${unit}` : "-";
  };
  return [
    label,
    average("rates", 2, "", ({ crps }) => crps),
    average("rates", 0, "%", ({ isCovered }) => Number(isCovered)),
    average("annuities", 3, "", ({ crps }) => crps),
    average("annuities", 0, "%", ({ isCovered }) => Number(isCovered)),
    average("annuities", 1, "%", ({ forecast, outcome }) => forecast - outcome),
    average("annuities", 1, "%", ({ lower, upper }) => upper - lower),
    `${results.filter(({ verdicts }) => !verdicts).length} of ${results.length}`,
  ];
}

/** One row of scores for each labelled set of results. */
export function scoreTable(
  heading: string,
  sets: readonly (readonly [string, readonly Result[]])[],
): StudyTable {
  return {
    header: [
      heading,
      "Rates: CRPS",
      "Cover",
      "Annuities: CRPS",
      "Cover",
      "Bias",
      "Width",
      "Refused",
    ],
    rows: sets.map(([label, results]) => scoreRow(label, results)),
  };
}
