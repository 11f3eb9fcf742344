import type { Grid } from "@mort/core";

const measures = new Map([
  ["m", "death rate m"],
  ["q", "probability of death q"],
  ["improvement", "yearly improvement"],
  ["pearson residual", "Pearson residual"],
]);

export function measureName(measure: string): string {
  return measures.get(measure) ?? measure;
}

/** What the index of an effect counts. */
export const axisNames = { age: "Age", period: "Year", cohort: "Year of birth" } as const;

export const DEATH_RATE = "Death rate m";

/** Where each age group is drawn: at its middle, so that a single age stays where it is. */
export function ageMiddles({ ages, ageWidths }: Grid): number[] {
  return ages.map((age, row) => age + (ageWidths[row] - 1) / 2);
}

/** "England and Wales, male". */
export function populationName({ label, sex }: { label?: string; sex?: string }): string {
  return [label, sex].filter(Boolean).join(", ");
}
