import type { PortfolioValue } from "@mort/annuities";
import { type ChartOptions, lineChart } from "@mort/plot";
import type { SchemeAnalysis } from "@mort/report";
import { fixed, percent, signedPercent } from "../format";
import type { Valuation } from "./tasks";

export type Experience = SchemeAnalysis["experience"];

const PEOPLE = { female: "Women", male: "Men", total: "All" };

export function ratioRows({ lives, amounts }: Experience): string[][] {
  return Object.entries({ number: lives, pension: amounts }).flatMap(([weight, rows]) =>
    rows.map(({ sex, actual, expected, ratio, lower, upper }) => [
      `${PEOPLE[sex]}, by ${weight}`,
      percent(ratio),
      `${percent(lower, 0)} to ${percent(upper, 0)}`,
      fixed(actual),
      fixed(expected),
    ]),
  );
}

function longTermText({ rates: { longTermRate, longTermShift } }: Valuation): string {
  if (longTermRate !== "") return `${longTermRate}%`;
  return longTermShift ? `${longTermShift > 0 ? "+" : ""}${longTermShift} points` : "as it stands";
}

export function trialRows(trials: readonly Valuation[]): string[][] {
  const first = trials[0]?.analysis.value.result;
  if (!first) return [];
  return trials.map((trial, position) => {
    const { mean } = trial.analysis.value.result as PortfolioValue;
    const change = position > 0 ? signedPercent(mean / first.mean - 1) : "";
    return [`${trial.rates.interest}%`, longTermText(trial), fixed(mean), change];
  });
}

/** One of the report's tables: each row's label, an amount and a share. */
export function labelledRows(
  rows: Valuation["tables"][string] = [],
  amount: string,
  format: typeof signedPercent,
): string[][] {
  return rows.map((row) => [
    [row.label, row.note].filter(Boolean).join(": "),
    fixed(row[amount] as number | null),
    format(row.share as number | null),
  ]);
}

export function cashFlowChart({ cashFlows, level }: PortfolioValue, size: ChartOptions): string {
  const points = cashFlows.map(({ term, year, mean, lower, upper }) => ({
    series: "Expected",
    x: year ?? term,
    y: mean,
    lower,
    upper,
  }));
  return lineChart(points, {
    ...size,
    title: "Pensions to be paid in each year",
    x: "Year",
    y: "Payments",
    band: `${percent(level, 0)} range`,
    baseline: 0,
  });
}
