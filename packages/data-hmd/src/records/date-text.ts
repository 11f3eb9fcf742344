import { type CalendarDate, isCalendarDate } from "@mort/core";
import { keyOf } from "../table/words";

/** The order of day, month and year in a date written as three numbers. */
export type DateOrder = "dmy" | "mdy" | "ymd";
export const dateOrders: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** The date that some text gives in each order that makes sense of it. A year may be below 100. */
export type Readings = Readonly<Partial<Record<DateOrder, CalendarDate>>>;

// English, French, German, Spanish, Italian, Dutch, Portuguese and the Scandinavian languages.
const monthNames = [
  /^(jan|ene|gen)/,
  /^(feb|fev)/,
  /^(mar|mrz|maa|mrt)/,
  /^(apr|avr|abr)/,
  /^(ma[yijg]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|aou|ago)/,
  /^se[pt]/,
  /^(o[ckt]t|out)/,
  /^nov/,
  /^(de[csz]|dic)/,
];

const timeOfDay =
  /(?:T|,? +|:)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[-+]\d\d:?(?:\d\d)?)?$/i;
const weekday = /^(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tue|wed|thu|fri|sat|sun),? +/i;

function dateFrom(year: string, month: string | number, day: string): CalendarDate | undefined {
  if (!/^(\d\d|[1-9]\d{3})$/.test(year) || !/^\d\d?$/.test(day)) return undefined;
  const date = { year: Number(year), month: Number(month), day: Number(day) };
  return isCalendarDate(date.year, date.month, date.day) ? date : undefined;
}

function inEveryOrder(date: CalendarDate | undefined): Readings {
  return { dmy: date, mdy: date, ymd: date };
}

function withMonthName(parts: readonly string[]): Readings {
  const name = parts.find((part) => !/^\d/.test(part));
  const month = monthNames.findIndex((pattern) => pattern.test(keyOf(name))) + 1;
  const [first, last] = parts.filter((part) => part !== name);
  if (first?.length === 4) return inEveryOrder(dateFrom(first, month, last));
  const dayFirst = dateFrom(last, month, first);
  return last?.length === 4 ? inEveryOrder(dayFirst) : { dmy: dayFirst, mdy: dayFirst };
}

/** Eight digits, or seven where a spreadsheet has dropped a leading zero. */
function withoutSeparators(text: string): Readings {
  const digits = text.padStart(8, "0");
  const isYear = (year: string): boolean => year >= "1600" && year < "2200";
  const [first, second, third, fourth] = [0, 2, 4, 6].map((at) => digits.slice(at, at + 2));
  if (isYear(first + second)) {
    const yearFirst = dateFrom(first + second, third, fourth);
    if (yearFirst) return inEveryOrder(yearFirst);
  }
  const year = third + fourth;
  if (!isYear(year)) return {};
  return { dmy: dateFrom(year, second, first), mdy: dateFrom(year, first, second) };
}

/**
 * The ways to read a written date. A time of day and its zone are ignored, since the date as written
 * is the one meant.
 */
export function readingsOf(text: string): Readings {
  if (/^\d{7,8}$/.test(text)) return withoutSeparators(text);
  if (text.length > 60) return {};
  const bare = text
    .replace(timeOfDay, "")
    .replace(weekday, "")
    .replace(/(?<=\d)(st|nd|rd|th|er)\b| (of|de)(?= )/gi, "");
  const parts = bare.match(/\d+|\p{L}+/gu) ?? [];
  if (parts.length !== 3) return {};
  if (/\p{L}/u.test(bare)) return withMonthName(parts);
  const [first, second, third] = parts;
  if (first.length === 4) return inEveryOrder(dateFrom(first, second, third));
  return {
    dmy: dateFrom(third, second, first),
    mdy: dateFrom(third, first, second),
    ymd: dateFrom(first, second, third),
  };
}
