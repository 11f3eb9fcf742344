import type { ExposureType } from "@mort/core";
import type { PopulationDate } from "../publishers";
import type { Field } from "./sheet";
import { sexOf, wordsOf } from "./words";

const sizes: Readonly<Record<string, number>> = {
  ten: 10,
  hundred: 100,
  cent: 100,
  thousand: 1e3,
  mille: 1e3,
  k: 1e3,
  million: 1e6,
  billion: 1e9,
};

/** The product of the numbers in words such as `100 thousand`, `10^5` or `tens of thousands`. */
function sizeOf(text: string): number {
  const figure = /1e(\d)|10\^(\d)|1[0,.\s'’]*/.exec(text);
  const zeros = figure ? Number(figure[1] ?? figure[2] ?? figure[0].split("0").length - 1) : 0;
  const words = text.match(/[a-z]+/g) ?? [];
  return words.reduce((size, word) => size * (sizes[word.replace(/s$/, "")] ?? 1), 10 ** zeros);
}

const figure = "(?:1e\\d|10\\^\\d|1(?:[,.\\s'’]?0)+)";
const word = "(?:(?:ten|hundred)s?[ -](?:of )?)?(?:hundred|thousand|million|billion)s?";

/** Each way to write a unit, and what it multiplies by. The first to match is taken. */
const units: readonly (readonly [RegExp, (found: string) => number])[] = [
  [
    new RegExp(
      `(?:\\bper|/)\\s*(?:(?:${figure}|1)\\s*(?:k|${word})|${figure}|${word}|mille|cent)\\b`,
    ),
    (found) => 1 / sizeOf(found),
  ],
  [/%|\b(percent|percentage|pct)\b/, () => 0.01],
  [/‰/, () => 0.001],
  [/^ths\b/, () => 1e3],
  [/\b(bps?|basis points)\b/, () => 0.0001],
  [new RegExp(`\\b(?:${figure}\\s*)?${word}\\b`), sizeOf],
  [/[£$€]m\b/, () => 1e6],
  [/[£$€]k\b|\(k\)/, () => 1e3],
  [
    /(^|[\s(['’£$€x×])((1(0{0,2}))[,.\s]?)?000([,.\s]?000)?['’]?s?\b|\b1?00['’]?s\b/,
    (found) => 10 ** (found.split("0").length - 1),
  ],
];

/** A name's factor, and the name without the unit that gave it. */
function splitUnit(field: Field | undefined): { scale: number; rest: string } {
  const text = String(field ?? "")
    .slice(0, 200)
    .toLowerCase()
    .replaceAll("_", " ");
  for (const [pattern, scaleOf] of units) {
    const found = pattern.exec(text)?.[0];
    if (found) return { scale: scaleOf(found), rest: text.replace(pattern, " ") };
  }
  return { scale: 1, rest: text };
}

/** What a unit such as `thousands`, `per 100,000` or `%` multiplies the numbers under it by. */
export function unitScale(field: Field | undefined): number {
  return splitUnit(field).scale;
}

const periods = { quarters: 4, months: 12, weeks: 365.25 / 7, days: 365.25 };
const period = /(?<![a-z])(?:in[ _])?(quarters|months|weeks|days)(?![a-z])/i;

/** How many of an exposure's units make a year. `12 months` is a span of time and not a unit. */
export function periodsInYear(field: Field | undefined): number {
  const rest = wordsOf(splitUnit(field).rest).join(" ");
  const found = period.exec(rest)?.[1];
  return found && !/\d/.test(rest) ? periods[found as keyof typeof periods] : 1;
}

/** The name of an exposure without its unit of time: `person-months` is `person-years`. */
export function nameInYears(field: Field): Field {
  return periodsInYear(field) === 1 ? field : String(field).replace(period, "years");
}

const atStart =
  /\b(initial|opening|(start|beginning)( of)?( the)? year|year start|at start|1(st)? ?jan(uary)?|jan(uary)? 1(st)?)\b/g;
const overYear = /\b(central|mid ?year|average|mean)\b/g;

/** The kind of exposure that words such as `start of year` or `mid-year` state, if just one. */
export function exposureTypeIn(field: Field | undefined): ExposureType | undefined {
  const text = wordsOf(field).join(" ");
  const [isInitial, isCentral] = [atStart, overYear].map((words) => text.search(words) >= 0);
  if (isInitial === isCentral) return undefined;
  return isInitial ? "initial" : "central";
}

const countDates: Readonly<Record<PopulationDate, RegExp>> = {
  start:
    /\b(0?1(st)? ?(of )?jan(uary?|uari|vier)?|jan(uary)? 1(st)?|(start|beginning) of (the )?year)\b/,
  middle: /\b(1(st)? ?(of )?july?|july? 1(st)?|30(th)? june|june 30(th)?|mid ?year|mean|average)\b/,
  end: /\b(31(st)? ?(of )?de[cz](ember|embre)?|dec(ember)? 31(st)?|end of (the )?year|year end)\b/,
};

/** When words such as `on 1 January` or `mid-year` say that a population was counted, if just once. */
export function populationDateIn(field: Field | undefined): PopulationDate | undefined {
  const text = wordsOf(field).join(" ");
  const dates = (["start", "middle", "end"] as const).filter((date) => countDates[date].test(text));
  return dates.length === 1 ? dates[0] : undefined;
}

/** What the reader of a column makes use of, beyond its name. */
export interface Applied {
  readonly unit?: boolean;
  readonly sex?: boolean;
  /** The kind of exposure, and its unit of time. */
  readonly exposure?: boolean;
}

/** Words that only repeat what mort takes a column to be. */
const harmless =
  /\b(last birthday|per (annum|year)|p a|[dem]xt?|[nx]|a|at|in|of|the|years?|yrs?|pa|annual|yearly|calendar|completed|numbers?|no|counts?|persons?|people|population|life|lives|lived|deaths|actual|observed|total|gbp|usd|eur)\b/g;

/** Whether a name's brackets, or its words after `per`, say something that is not acted on. */
export function hasUnreadRemark(field: Field | undefined, applied: Applied): boolean {
  const name = String(field ?? "").slice(0, 200);
  const remarks = name.match(/\(.*\)|\[.*\]|(?<=[\s_,])per[\s_].*/gi)?.join(" ");
  if (!remarks) return false;
  let rest = wordsOf(applied.unit ? splitUnit(remarks).rest : remarks).join(" ");
  const date =
    (/^reference date/i.test(name) || (applied.exposure && /pop/i.test(name))) &&
    populationDateIn(name);
  if (date) rest = rest.replace(countDates[date], "").replace(/\b(as|on)\b/g, "");
  if (applied.exposure && exposureTypeIn(name))
    rest = rest.replace(atStart, "").replace(overYear, "");
  if (applied.exposure && periodsInYear(name) !== 1) rest = rest.replace(period, "");
  return wordsOf(rest.replace(harmless, "")).some((left) => !(applied.sex && sexOf(left)));
}
