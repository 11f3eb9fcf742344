import type { Experience, FactorRow, Ratio } from "@mort/experience";
import { ratioChart } from "@mort/plot";
import { capitalised, exactPercent, fixed, percent } from "../../format";
import { type Content, facts, figure, heading, paragraphs, shown, table } from "../../html/markup";
import { type SchemeAnalysis, YEARS_LATER } from "../analyse";
import { improves } from "../words/assumption";
import { basisName, people, periodText } from "../words/names";

export function checksSection({ experience }: SchemeAnalysis): Content {
  const { checks } = experience;
  if (!checks) return false;
  const rows = checks.findings.map(({ problem, action, records, deaths }) => [
    `${capitalised(problem)}: ${action}`,
    fixed(records),
    fixed(deaths),
  ]);
  return [
    facts([
      ["Period", capitalised(periodText(experience)) || "All the records"],
      ["Records", `${fixed(checks.recordsRead)} read, ${fixed(checks.recordsUsed)} used`],
      ["Deaths", `${fixed(checks.deathsRead)} read, ${fixed(checks.deathsUsed)} used`],
    ]),
    rows.length > 0 &&
      table("What became of the rest", ["Records with", "Number", "Deaths not used"], rows),
    paragraphs(
      "Every record was checked for dates that are missing or out of order, impossible ages, repeated or overlapping spells, and missing pensions. " +
        (checks.findings.some(({ isFault }) => isFault)
          ? "The command mort expose --faults lists the lines at fault."
          : "None is at fault."),
    ),
  ];
}

function ratioCells({ ratio, lower, upper }: Ratio): string[] {
  if (ratio === null) return [fixed(null), fixed(null)];
  return [percent(ratio, 1), `${percent(lower ?? 0, 0)} to ${percent(upper ?? 0, 0)}`];
}

function totalsTable(caption: string, { lives, amounts, level }: Experience): Content {
  const rows = Object.entries({ lives, amounts }).flatMap(([weight, own]) =>
    own.map((row) => [
      `${capitalised(people[row.sex])}, by ${weight}`,
      fixed(row.actual),
      fixed(row.expected, weight === "lives" ? 1 : 0),
      ...ratioCells(row),
    ]),
  );
  return table(
    caption,
    ["Deaths", "Actual", "Expected", "Ratio", `${exactPercent(level)} range`],
    rows,
  );
}

const READINGS: Readonly<Record<string, string>> = {
  age: "If the ratios climb or fall with age, the basis has the wrong shape, which one multiplier cannot mend.",
  year: "A drift means that the scheme has improved at another pace than the basis. A low last year may be deaths not yet reported.",
  pension: "People with larger pensions tend to live longer.",
};

export function experienceSection({ experience, againstReference }: SchemeAnalysis): Content {
  const names = [...new Set(experience.groups.map(({ by }) => by))];
  return [
    paragraphs(
      `The expected deaths are those of ${basisName(experience)}, for the same lives over the same days. A ratio below 100% means that members lived longer than it expects. By lives, each death counts once. By amounts, each counts as much as the pension that it ends.`,
    ),
    totalsTable("Actual against expected deaths", experience),
    names.map((by) =>
      figure(
        (size) => ratioChart(experience, { by, ...size }),
        Object.hasOwn(READINGS, by)
          ? READINGS[by]
          : "Ranges that overlap may differ only by chance.",
      ),
    ),
    againstReference &&
      shown(againstReference, (other) =>
        totalsTable("Against the reference population, in the years that it covers", other),
      ),
  ];
}

function factorsTable(factors: readonly FactorRow[], level: number): Content {
  const rows = factors.map(({ factor, level: own, against, multiplier, lower, upper }) => [
    `${capitalised(factor)} ${own}, against ${against}`,
    fixed(multiplier, 2),
    `${fixed(lower, 2)} to ${fixed(upper, 2)}`,
  ]);
  const header = ["Members with", "Multiplier", `${exactPercent(level)} range`];
  return rows.length > 0 && table("Rating factors on the death rate, as measured", header, rows);
}

export function assumptionSection(analysis: SchemeAnalysis): Content {
  const { experience, lives } = analysis;
  const { assumption, level, factors, amountFactors } = experience;
  if (!assumption) return false;
  const ratios = experience[assumption.weight];
  const rows = assumption.levels.map(({ sex, deaths, credibility, multiplier, levelError }) => [
    capitalised(people[sex]),
    fixed(deaths),
    ratios.flatMap((row) => (row.sex === sex ? ratioCells(row) : []))[0] ?? fixed(null),
    percent(credibility, 0),
    percent(multiplier, 1),
    percent(multiplier * levelError, 1),
  ]);
  return [
    facts(
      assumption.levels.map(({ sex, basis }) => [`Basis for ${people[sex]}`, basis.description]),
    ),
    table(
      `From the experience, by ${assumption.weight}, to the multiplier`,
      ["", "Deaths", "Ratio", "Weight", "Multiplier", "Its error"],
      rows,
    ),
    paragraphs(
      "The multiplier is the weight times the ratio, with the rest of the weight on 100%. The weight is the limited-fluctuation credibility: it is full at 1,082 deaths of equal pensions, and needs more where pensions are unequal. The multiplier applies to the force of mortality at every age. Its error is a standard deviation, which allows for chance in the deaths and for any gap from the ratio, and is part of the range.",
    ),
    factorsTable(assumption.weight === "amounts" ? amountFactors : factors, level),
    heading("What it means for a member"),
    table(
      `Years of life expected at ${lives[0].age}, for the average member`,
      [
        "",
        `At that age ${lives[0].year ? `in ${lives[0].year}` : "now"}`,
        `${YEARS_LATER} years later`,
      ],
      lives.map(({ sex, lifeExpectancy, lifeExpectancyLater }) => [
        capitalised(people[sex]),
        fixed(lifeExpectancy, 1),
        fixed(improves(analysis) ? lifeExpectancyLater : lifeExpectancy, 1),
      ]),
    ),
  ];
}
