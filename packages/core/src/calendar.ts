import { InputError } from "./errors";

/** A date of the Gregorian calendar, as days since 1970-01-01. It has no time of day and no zone. */
export type Day = number;

/** A date by its parts. January is month 1. */
export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

const daysBeforeMonth = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const daysBefore1970 = 719_162;

function countToNewYear(year: number): Day {
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return 365 * past + leapDays - daysBefore1970;
}

/** Each of a million records needs a dozen new years, so the usual ones are counted once. */
const newYears = /* @__PURE__ */ Int32Array.from({ length: 2400 }, (_, year) =>
  countToNewYear(year),
);

function newYear(year: number): Day {
  return year >= 0 && year < newYears.length ? newYears[year] : countToNewYear(year);
}

function isLeapYear(year: number): boolean {
  return newYear(year + 1) - newYear(year) === 366;
}

function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return daysBeforeMonth[month] - daysBeforeMonth[month - 1];
}

/** @internal Whether the calendar has such a date. */
export function isCalendarDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** @internal The day of a date. One past the end of its month is that month's last day. */
export function dayOf(year: number, month: number, day: number): Day {
  const beforeMonth = daysBeforeMonth[month - 1] + (month > 2 && isLeapYear(year) ? 1 : 0);
  const inMonth = Math.min(day, daysInMonth(year, month)) - 1;
  return newYear(year) + beforeMonth + inMonth;
}

function yearOf(day: Day): number {
  const near = Math.round(1970 + day / 365.2425);
  return day < newYear(near) ? near - 1 : near;
}

/** @internal The parts of a day's date. */
export function dateOf(day: Day): CalendarDate {
  const year = yearOf(day);
  const near = Math.floor((day - newYear(year)) / 32) + 1;
  const month = near < 12 && day >= dayOf(year, near + 1, 1) ? near + 1 : near;
  return { year, month, day: day - dayOf(year, month, 1) + 1 };
}

/** The day that `YYYY-MM-DD` stands for. `name` is what an error calls it. */
export function parseDay(name: string, text: unknown): Day {
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)$/.exec(String(text)) ?? []).map(Number);
  if (isCalendarDate(year, month, day)) return dayOf(year, month, day);
  throw new InputError(
    "invalid-option",
    `${name} must be a date such as 2024-12-31, but is ${JSON.stringify(text)}.`,
  );
}

/** A day as `YYYY-MM-DD`. */
export function formatDay(day: Day): string {
  const date = dateOf(day);
  const pad = (part: number, digits: number): string => String(part).padStart(digits, "0");
  return `${pad(date.year, 4)}-${pad(date.month, 2)}-${pad(date.day, 2)}`;
}

/** @internal The same date some years on. That of 29 February is the 28th in a common year. */
export function anniversary(day: Day, years: number): Day {
  const date = dateOf(day);
  return dayOf(date.year + years, date.month, date.day);
}

/**
 * The age at the start of a day: the birthdays passed, plus the days since the last as a share of
 * those between it and the next (Society of Actuaries, Experience Study Calculations, section 4).
 */
export function exactAge(birth: Day, on: Day): number {
  const { year, month, day } = dateOf(birth);
  const current = yearOf(on);
  const lastYear = on < dayOf(current, month, day) ? current - 1 : current;
  const last = dayOf(lastYear, month, day);
  return lastYear - year + (on - last) / (dayOf(lastYear + 1, month, day) - last);
}

/** @internal The start of a day as a year and its fraction: 2 July 2024 is 2024.5. */
export function decimalYear(day: Day): number {
  const year = yearOf(day);
  return year + (day - newYear(year)) / (isLeapYear(year) ? 366 : 365);
}

/** @internal The day that starts nearest to a decimal year. */
export function dayOfDecimalYear(time: number): Day {
  const year = Math.floor(time);
  return newYear(year) + Math.round((time - year) * (isLeapYear(year) ? 366 : 365));
}
