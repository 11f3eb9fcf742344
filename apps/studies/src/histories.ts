import type { Population } from "./panel";
import type { Context } from "./study";

export const withEveryAge = ["GBRTENW", "GBR_SCO", "USA", "PRT", "SE"];
export const withLongHistory = ["GBRTENW", "GBR_SCO", "NOR", "USA", "PRT"];

/** Those of some populations that are there, by sex, with all their ages and years. */
export async function readWhole(
  { readIfPresent, readCsvIfPresent }: Context,
  codes: readonly string[],
): Promise<Population[]> {
  const populations: Population[] = [];
  for (const code of codes) {
    for (const sex of ["female", "male"] as const) {
      const data = await (code === "SE"
        ? readCsvIfPresent("sweden-1950-2014.csv", sex)
        : readIfPresent(code, sex));
      if (data) populations.push({ code, data });
    }
  }
  return populations;
}
