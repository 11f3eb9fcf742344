import {
  type PortfolioValue,
  portfolioRows,
  riskRows,
  type Sensitivities,
  type StatisticRow,
} from "@mort/annuities";
import type { Row } from "@mort/core";
import { type OneYearRisk, oneYearRows } from "@mort/valuation";
import {
  describeClosure,
  describeFractionalAge,
  describePayments,
  describeValuation,
  distributionLines,
  percentage,
} from "./prices";
import { fixed, textTable } from "./text";

/** A portfolio's value, with whatever else was asked of it. */
export interface Valuation {
  readonly value: PortfolioValue;
  readonly sensitivities?: Sensitivities;
  readonly oneYear?: OneYearRisk;
}

type Show = (amount: number) => string;

/** The tables that a .csv or .xlsx can hold. */
export const valuationTables = {
  summary: ({ value }: Valuation): readonly StatisticRow[] => portfolioRows(value),
  groups: ({ value }: Valuation): readonly Row[] => value.groups,
  members: ({ value }: Valuation): readonly Row[] => value.memberValues ?? [],
  "cash-flows": ({ value }: Valuation): readonly Row[] => value.cashFlows,
  risks: ({ value }: Valuation): readonly Row[] => riskRows(value),
  sensitivities: ({ sensitivities }: Valuation): readonly Row[] => sensitivities?.rows ?? [],
  "one-year": ({ oneYear }: Valuation): readonly Row[] =>
    oneYear?.measured
      ? oneYearRows(oneYear)
      : [{ statistic: "capital", value: null, note: oneYear?.reason ?? null }],
};

const count = (number: number): string => number.toLocaleString("en-GB");
const share = (part: number): string => `${fixed(100 * part, 1)}%`;

function describeMembers(value: PortfolioValue, show: Show): string[] {
  const { members, deferred, spouses, notValued } = value;
  const who = members === 1 ? "1 member with a pension" : `${count(members)} members with pensions`;
  const causes = Object.entries({
    dead: notValued.dead,
    left: notValued.left,
    "yet to join": notValued.notJoined,
    "other spells of the same people": notValued.otherSpells,
  }).flatMap(([cause, number]) => (number > 0 ? [`${count(number)} ${cause}`] : []));
  const kinds = [
    spouses.given > 0 && `${count(spouses.given)} given`,
    spouses.assumed > 0 &&
      `${count(spouses.assumed)} assumed (by default ${percentage(spouses.proportionMarried ?? 1)} ` +
        `married, and men ${spouses.ageGap} years older)`,
  ].filter(Boolean);
  const own =
    value.ownEscalation > 0 ? `; ${count(value.ownEscalation)} with their own increases` : "";
  return [
    `${who} of ${show(value.pension)} a year, paid for life ${describePayments(value)}${own}`,
    deferred > 0 ? `Not yet in payment: ${count(deferred)}` : "All are taken to be in payment",
    kinds.length > 0 ? `Spouses: ${kinds.join(", ")}` : "No spouses' pensions",
    ...(causes.length > 0 ? [`Not valued: ${causes.join(", ")}`] : []),
  ];
}

function describeBasis(value: PortfolioValue): string[] {
  const { date, paths, trendCorrelation, frequency, fractionalAge } = value;
  const within = frequency > 1 || fractionalAge !== "uniform";
  return [
    ...(date ? [`Valued on ${date}, with ages exact on that day`] : []),
    `${describeValuation(value)}${within ? `, ${describeFractionalAge(fractionalAge)}` : ""}`,
    ...Object.entries(value.closures).map(([sex, how]) => `${describeClosure(how)} (${sex})`),
    paths === null ? "One set of rates, so no trend risk is measured" : `${paths} paths`,
    ...(trendCorrelation === null || value.risk.trend.variance === 0
      ? []
      : [`The sexes' trends are taken to have correlation ${trendCorrelation}`]),
  ];
}

/** A table, and under it the notes of its rows. */
function withNotes(
  lines: string[][],
  rows: readonly { label: string; note: string | null }[],
): string {
  const notes = rows.flatMap(({ label, note }) => (note ? [`${label}: ${note}.`] : []));
  return [textTable(lines), ...notes].join("\n");
}

function riskTable(value: PortfolioValue, show: Show): string {
  const rows = riskRows(value);
  const lines = rows.map(({ label, sd, share: part }) =>
    sd === null || part === null ? [label, "not measured", ""] : [label, show(sd), share(part)],
  );
  return withNotes([["Risk", "Standard deviation", "Share of variance"], ...lines], rows);
}

/** With fewer members than this, a year's payments are far from normal. */
const FEW_MEMBERS = 100;

function cashFlowTable({ cashFlows, level, members }: PortfolioValue, show: Show): string {
  const lines = cashFlows
    .filter(({ term }) => [1, 2, 5, 10, 20, 30, 40].includes(term))
    .map(({ term, year, mean, lower, upper }) => [
      year === null ? `Year ${term}` : `Year ${term} (${year})`,
      show(mean),
      `${show(lower)} to ${show(upper)}`,
    ]);
  const interval = `${percentage(level)} interval${members < FEW_MEMBERS ? " (rough)" : ""}`;
  return textTable([["Payments", "Expected", interval], ...lines]);
}

function sensitivityTable({ central, rows }: Sensitivities, show: Show): string {
  const lines = rows.map(({ label, value, share: part }) =>
    value === null
      ? [label, "no figure", ""]
      : [label, show(value), part === null ? "" : `${part > 0 ? "+" : ""}${share(part)}`],
  );
  const base = ["On the central rates", show(central), ""];
  return withNotes([["Sensitivity", "Value", "Change"], base, ...lines], rows);
}

function oneYearText(risk: OneYearRisk, show: Show): string {
  if (!risk.measured) return `The one-year view is not measured. ${risk.reason}`;
  const whose = risk.ofReference ? "the reference's " : "";
  const table = textTable([
    ["Mean after refitting", show(risk.mean)],
    ["One in 200", show(risk.oneIn200)],
    ["Capital", share(risk.capital)],
    ["Monte Carlo error of the capital", share(risk.monteCarloError)],
  ]);
  return `One-year view of the trend: ${count(risk.refits)} refits with ${whose}deaths simulated for ${risk.year}\n${table}`;
}

export function valuationText(
  descriptions: readonly string[],
  { value, sensitivities, oneYear }: Valuation,
): string {
  const digits = value.mean >= 10_000 ? 0 : 2;
  const show: Show = (amount) =>
    amount.toLocaleString("en-GB", {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });
  const { spouses, duration } = value;
  return [
    ...new Set(descriptions),
    [...describeMembers(value, show), ...describeBasis(value)].join("\n"),
    textTable([
      ...distributionLines(value, show),
      ...(spouses.value > 0 ? [["Spouses' part of the mean", show(spouses.value)]] : []),
      ...(duration === null ? [] : [["Duration", `${fixed(duration, 1)} years`]]),
    ]),
    riskTable(value, show),
    ...(duration === null ? [] : [cashFlowTable(value, show)]),
    ...(sensitivities ? [sensitivityTable(sensitivities, show)] : []),
    ...(oneYear ? [oneYearText(oneYear, show)] : []),
  ].join("\n\n");
}
