import { ageLabel } from "@mort/core";
import type { Projection } from "@mort/projection";
import { fixed, textTable } from "./text";

type Shown = Pick<Projection, "rates" | "lower" | "upper" | "level" | "count">;

/** About every tenth age, in the first, middle and last years. */
function ratesTable(projection: Shown): string {
  const { rates, lower, upper } = projection;
  const { ages, years } = rates;
  const columns = [...new Set([0, Math.floor((years.length - 1) / 2), years.length - 1])];
  const isShown = (age: number, row: number): boolean =>
    ages.length <= 10 || row === 0 || row === ages.length - 1 || age % 10 === 5;
  const entry = (row: number, column: number): string => {
    const [m, low, high] = [rates, lower, upper].map(({ values }) => values[row][column]);
    if (m === null) return "-";
    const show = (value: number | null): string => fixed(value && 1000 * value, m < 0.001 ? 3 : 2);
    return `${show(m)} (${show(low)}-${show(high)})`;
  };
  return textTable([
    ["Age", ...columns.map((column) => years[column])],
    ...ages.flatMap((age, row) =>
      isShown(age, row)
        ? [[ageLabel(rates, row), ...columns.map((column) => entry(row, column))]]
        : [],
    ),
  ]);
}

/** Some of a projection's rates and intervals, under a heading. */
export function ratesText(projection: Shown): string {
  const { level, count } = projection;
  const heading = `Deaths per 1,000 years lived, with ${Number((100 * level).toPrecision(8))}% intervals from ${count} paths`;
  return `${heading}\n${ratesTable(projection)}`;
}
