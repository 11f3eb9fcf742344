import { type PortfolioValue, riskRows } from "@mort/annuities";
import { type Sex, sum } from "@mort/core";
import { lineChart, priceChart } from "@mort/plot";
import {
  capitalised,
  counted,
  exactPercent,
  fixed,
  listed,
  percent,
  signedPercent,
} from "../../format";
import { type Content, facts, figure, heading, paragraphs, table } from "../../html/markup";
import type { SchemeAnalysis } from "../analyse";
import { changeRows, memberBands } from "../tables";
import { amount, interestText, people, unitOf } from "../words/names";
import { RISK_WORDS } from "../words/summary";

function withUnit(label: string, size: number): string {
  const [, name] = unitOf(size);
  return name ? `${label} (${name}s)` : label;
}

/** The years are drawn until the payments fall below this share of their peak. */
const TAIL = 0.01;

export function cashFlowChart({ cashFlows, level }: PortfolioValue): Content {
  const peak = Math.max(...cashFlows.map(({ mean }) => mean));
  const [divisor] = unitOf(peak);
  const end = cashFlows.findLastIndex(({ mean }) => mean >= TAIL * peak);
  const points = cashFlows.slice(0, end + 1).map(({ term, year, mean, lower, upper }) => ({
    series: "Expected",
    x: year ?? term,
    y: mean / divisor,
    lower: lower / divisor,
    upper: upper / divisor,
  }));
  const chart = {
    title: "Pensions to be paid in each year",
    x: "Year",
    y: withUnit("Payments", peak),
    band: `${exactPercent(level)} range`,
    baseline: 0,
  };
  return figure(
    (size) => lineChart(points, { ...chart, ...size }),
    "The payments include any increases. The value is what they are worth today, after interest.",
  );
}

function membersFacts(value: PortfolioValue): Content {
  const { members, deferred, notValued, spouses, frequency, timing, escalation, ownEscalation } =
    value;
  const others = Object.entries({
    dead: notValued.dead,
    "who left": notValued.left,
    "yet to join": notValued.notJoined,
    "other spells of the same people": notValued.otherSpells,
  }).flatMap(([cause, count]) => (count > 0 ? `${fixed(count)} ${cause}` : []));
  const kinds = [
    spouses.given > 0 && `${fixed(spouses.given)} given`,
    spouses.assumed > 0 &&
      `${fixed(spouses.assumed)} assumed, with ${exactPercent(spouses.proportionMarried ?? 1)} married and men ${spouses.ageGap} years older`,
  ].filter((kind) => kind !== false);
  const usual = escalation === 0 ? "none" : `${exactPercent(escalation)} a year`;
  return facts([
    ["Valued", `${counted(members, "member")}, of whom ${fixed(deferred)} are not yet paid`],
    ["Not valued", listed(others) || "none"],
    ["Spouses", listed(kinds) || "none"],
    ["Payments", `${frequency === 1 ? "yearly" : `${frequency} a year`}, in ${timing}`],
    [
      "Increases",
      ownEscalation > 0
        ? `their own for ${counted(ownEscalation, "member")}; otherwise ${usual}`
        : usual,
    ],
  ]);
}

function distributionChart(value: PortfolioValue): Content {
  const [divisor] = unitOf(value.mean);
  const [mean, lower, upper, oneIn200] = [value.mean, value.lower, value.upper, value.oneIn200].map(
    (one) => one / divisor,
  );
  const histogram = {
    ...value.histogram,
    edges: value.histogram.edges.map((edge) => edge / divisor),
  };
  const scaled = { level: value.level, histogram, mean, lower, upper, oneIn200 };
  return figure(
    (size) => priceChart(scaled, { label: withUnit("Value", value.mean), ...size }),
    `In one future in 200, the pensions need more than ${amount(value.oneIn200, value.mean)}, which is ${percent(value.oneIn200 / value.mean - 1, 1)} above the mean.`,
  );
}

export function valueSection(value: PortfolioValue): Content {
  const { mean, lower, upper, level, spouses, duration } = value;
  const rows = memberBands(value).map(({ sex, ages, members, pension, value: own }) => [
    `${capitalised(people[sex as Sex])}, ${ages}`,
    ...[members, pension, own].map((number) => fixed(number)),
  ]);
  return [
    facts([
      [`Value, at ${interestText(value)}`, fixed(mean)],
      [`${exactPercent(level)} range`, `${fixed(lower)} to ${fixed(upper)}`],
      ["The part for spouses", fixed(spouses.value)],
      ["Average wait for a payment, by value (duration)", `${fixed(duration, 1)} years`],
    ]),
    distributionChart(value),
    heading("Who is valued"),
    membersFacts(value),
    table(
      "The value by sex and age, with that of spouses' pensions",
      ["Members", "Number", "Pensions a year", "Value"],
      [...rows, ["All", ...[value.members, value.pension, mean].map((number) => fixed(number))]],
    ),
  ];
}

const TERMS_SHOWN = [1, 2, 3, 4, 5, 10, 15, 20, 30, 40, 50];

export function cashFlowSection({ cashFlows, level, mean: worth }: PortfolioValue): Content {
  const rows = cashFlows
    .filter(({ term }) => TERMS_SHOWN.includes(term))
    .map(({ term, year, mean, spouses, lower, upper }) => [
      year ?? term,
      fixed(mean),
      `${fixed(lower)} to ${fixed(upper)}`,
      mean > 0 ? percent(spouses / mean, 0) : fixed(null),
    ]);
  return [
    paragraphs(
      `In all, ${amount(sum(cashFlows.map(({ mean }) => mean)))} is expected to be paid, which is worth ${amount(worth)} today. Each year runs from an anniversary of the valuation. The workbook has every year.`,
    ),
    table(
      "Payments in some years",
      ["Year", "Expected", `${exactPercent(level)} range`, "To spouses"],
      rows,
    ),
  ];
}

export function riskSection(analysis: SchemeAnalysis, value: PortfolioValue): Content {
  const risks = riskRows(value);
  const changes = changeRows(analysis);
  const notes = [...risks, ...changes].flatMap(({ label, note }) =>
    note ? `${label}: ${note}.` : [],
  );
  return [
    table(
      "Where the range comes from",
      ["Doubt over", "Standard deviation", "Of the value", "Share of variance"],
      risks.map(({ risk, sd, share }) => [
        capitalised(RISK_WORDS[risk]),
        ...(sd === null || share === null
          ? ["not measured", "", ""]
          : [fixed(sd), percent(sd / value.mean, 1), percent(share, 0)]),
      ]),
    ),
    paragraphs(
      "Individual lifetimes average out in a large scheme, and more deaths pin down today's level. The trend is shared by every member, so size does nothing for it.",
    ),
    table(
      "What other assumptions would give",
      ["Assumption", "Value", "Change"],
      changes.map(({ label, value: other, share }) => [
        label,
        fixed(other),
        share === null ? "" : signedPercent(share),
      ]),
    ),
    paragraphs(
      "This table uses the central rates throughout. The value itself is the mean over the simulated futures, and so can differ a little from its first line. A cut of 20% in every death rate is the standard shock of Solvency II.",
      notes.join(" "),
    ),
  ];
}
