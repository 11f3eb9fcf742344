import type { DataSource } from "@mort/core";

export type HmdKind =
  "deaths" | "exposure" | "rate" | "population" | "births" | "life-table" | "life-expectancy";

/** What the first line of an HMD file says. */
export interface HmdTitle {
  /** The population, such as `England and Wales, Total Population`. */
  readonly country: string;
  readonly kind: HmdKind;
  /** In a cohort file, the year is the year of birth. */
  readonly basis: "period" | "cohort";
  /** The sex of a life table. */
  readonly sex?: "female" | "male" | "total";
  /** The date of the last change, as YYYY-MM-DD. */
  readonly release?: string;
  /** The version of the HMD's methods protocol. */
  readonly protocol?: number;
}

const kinds: readonly (readonly [RegExp, HmdKind])[] = [
  [/^death rates/i, "rate"],
  [/^deaths/i, "deaths"],
  [/^exposure/i, "exposure"],
  [/^population/i, "population"],
  [/^births/i, "births"],
  [/^life table/i, "life-table"],
  [/^life expectancy/i, "life-expectancy"],
];

const titlePattern =
  /^"?(.+?),\s*((?:death rates|deaths|exposures?(?: to risk)?|population size|births|life tables?|life expectancy)\b.*)$/i;
const months = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

function releaseDate(text: string): string | undefined {
  const found = /last modified:\s*(\d\d?)[ -]([a-z]{3})[a-z]*[ -](\d{4})/i.exec(text);
  const month = months.indexOf(found?.[2].toLowerCase() ?? "") + 1;
  if (!found || month === 0) return undefined;
  return [found[3], month, found[1]].map((part) => String(part).padStart(2, "0")).join("-");
}

/** Reads a title in either of the HMD's formats; undefined if the line is not one. */
export function parseTitle(line: string): HmdTitle | undefined {
  const [, country, rest] = titlePattern.exec(line.trim().slice(0, 400)) ?? [];
  if (!rest || !/last modified|\((period|cohort|lexis|abridged)/i.test(rest)) return undefined;
  const [, kind] = kinds.find(([pattern]) => pattern.test(rest)) as (typeof kinds)[number];
  const sex = /\),?\s*(female|male|total)/i.exec(rest)?.[1].toLowerCase() as HmdTitle["sex"];
  const release = releaseDate(rest);
  const protocol = /(?:protocol:\s*|mp)v(\d+)/i.exec(rest)?.[1];
  return {
    country: country.replace(/\s+/g, " ").trim(),
    kind,
    basis: /\(cohort/i.test(rest) ? "cohort" : "period",
    ...(sex && { sex }),
    ...(release && { release }),
    ...(protocol && { protocol: Number(protocol) }),
  };
}

/**
 * Whether a title line ends as the HMD's do, with a date and a protocol and no more. Other databases
 * borrow the layout, and sign it in their own way.
 */
export function isHmdTitle(line: string): boolean {
  return /last modified: *\d\d?[ -][a-z]{3}[ -]\d{4}[;,\s"]*(methods protocol: *|mp)v\d+( *\([\w ]+\))?[;,\s"]*$/i.test(
    line.slice(0, 500),
  );
}

/** The credit that the HMD asks for, with the latest release among the files. */
export function hmdSource(titles: readonly HmdTitle[]): DataSource {
  const release = titles
    .flatMap((title) => title.release ?? [])
    .sort()
    .at(-1);
  return {
    name: "Human Mortality Database",
    ...(release && { release }),
    citation:
      "HMD. Human Mortality Database. Max Planck Institute for Demographic Research (Germany), " +
      "University of California, Berkeley (USA), and French Institute for Demographic Studies " +
      "(France). Available at www.mortality.org.",
  };
}
