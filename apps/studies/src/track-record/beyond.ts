import { type Range, sequence } from "@mort/core";
import { readWhole, withEveryAge, withLongHistory } from "../histories";
import type { Population } from "../panel";
import type { Context, Section } from "../study";
import { casesOf, type Group, nations } from "./cases";
import { type Method, type Result, tryOn } from "./methods";
import { scoreTable } from "./tables";

/** The HMD's countries of about ten million people or more that the panel lacks, with their UN codes. */
const elsewhere = {
  "Other market economies": {
    Australia: "36",
    Canada: "124",
    Chile: "152",
    Greece: "300",
    Italy: "380",
    Japan: "392",
    "South Korea": "410",
    Spain: "724",
    Taiwan: "158",
  },
  "The former Eastern bloc": {
    Belarus: "112",
    Bulgaria: "100",
    Czechia: "203",
    Hungary: "348",
    Poland: "616",
    Russia: "643",
    Ukraine: "804",
  },
};

/** The UN gives thousands of deaths in five-year groups, and no population by age over 80 before 1990. */
const unGroups: Group = {
  ...nations,
  ages: [55, 79],
  bands: [60, 65, 70, 75],
  origins: [1974, 1979, 1984, 1989, 1994, 1999],
  rounding: 1000,
};

const earlier: Group = { ...nations, origins: [1900, 1910, 1920, 1930, 1940, 1950, 1960] };

const everyAge: Group = {
  ...nations,
  ages: [0, 100],
  bands: sequence(0, 19).map((band) => 5 * band),
  origins: [1975, 1989, 2003],
};

function tryGroup(
  { quick }: Context,
  group: Group,
  populations: readonly Population[],
  method: Method,
): Result[] {
  const cases = casesOf(group, populations);
  return tryOn(quick ? cases.slice(0, 1) : cases, method);
}

export async function elsewhereSection(context: Context, method: Method): Promise<Section> {
  const rows: [string, Result[]][] = [];
  for (const [label, countries] of Object.entries(elsewhere)) {
    const populations: Population[] = [];
    for (const code of Object.values(countries).slice(0, context.quick ? 1 : undefined)) {
      const data = await context.readUnIfPresent(code);
      if (data) populations.push({ code, data });
    }
    rows.push([label, tryGroup(context, unGroups, populations, method)]);
  }
  const histories = await readWhole(context, withLongHistory);
  rows.push(["Origins 1900-1960", tryGroup(context, earlier, histories, method)]);
  const [market, eastern] = Object.values(elsewhere).map((one) => Object.keys(one).join(", "));
  return {
    heading: "Other countries and times",
    table: scoreTable("Populations", rows),
    note: `The Gaussian process, over 15 years. The first two rows are males of countries that had no part in the model or its prior, from every fifth year of 1974-1999: ${market}; and ${eastern}. Their data are the UN's estimates at ages 55-79, in five-year groups of ages and years and rounded to thousands, so their scores do not compare with the panel's. The last row is England and Wales, Scotland, Norway, Portugal and the United States.`,
  };
}

const ageRanges: readonly Range[] = [
  [0, 19],
  [20, 39],
  [40, 59],
  [60, 89],
  [90, 99],
];

export async function everyAgeSection(context: Context, method: Method): Promise<Section> {
  const results = tryGroup(context, everyAge, await readWhole(context, withEveryAge), method);
  const { bands } = everyAge;
  const rows = ageRanges.map(([first, last]) => {
    const isWithin = (age: number): boolean => age >= first && age <= last;
    const within = results.map(({ verdicts, ...one }) => ({
      ...one,
      verdicts: verdicts && {
        rates: verdicts.rates.filter((_, i) => isWithin(bands[i % bands.length])),
        annuities: isWithin(nations.bands[0]) ? verdicts.annuities : [],
      },
    }));
    return [`${first}-${last}`, within] as const;
  });
  return {
    heading: "At every age",
    table: scoreTable("Ages", rows),
    note: "The Gaussian process, fitted to ages 0-100 of England and Wales, Scotland, Portugal, Sweden and the United States, over 15 years.",
  };
}
