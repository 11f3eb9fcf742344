import {
  type Day,
  dateOf,
  dayOf,
  dayOfDecimalYear,
  decimalYear,
  exactAge,
  formatDay,
  InputError,
  type MemberRecords,
  parseDay,
  type Warning,
} from "@mort/core";
import type { Spells } from "./spells";

/** The first and last days of a study, as `YYYY-MM-DD`. Null where the records alone set the limit. */
export interface Period {
  readonly from: string | null;
  readonly to: string | null;
}

export type Limit = string | number | undefined;

/** When each life was born, as a decimal year. It is within two days, which serves checks. */
export function roughBirth({ calendar, birth }: MemberRecords, i: number): number {
  return calendar === "days" ? 1970 + birth[i] / 365.2425 : birth[i];
}

function dayOfLimit(name: "from" | "to", limit: Limit): Day | undefined {
  if (limit === undefined) return undefined;
  const wholeYear = `${limit}-${name === "from" ? "01-01" : "12-31"}`;
  return parseDay(`${name} (--${name})`, /^\d{4}$/.test(String(limit)) ? wholeYear : limit);
}

function dayAtAge({ calendar, birth }: MemberRecords, i: number, age: number): Day {
  if (calendar === "years") return dayOfDecimalYear(birth[i] + age);
  const { year, month, day } = dateOf(birth[i]);
  const [last, next] = [0, 1].map((ahead) => dayOf(year + Math.floor(age) + ahead, month, day));
  return last + Math.round((age % 1) * (next - last));
}

/** The end of the month of the last thing that happened. The day itself would be a member's date. */
function endOfRecords({ records, from, to, used }: Spells): Day {
  const today = Math.floor(Date.now() / 86_400_000);
  let latest = -Infinity;
  let roughly = -Infinity;
  const consider = (i: number, age: number): void => {
    const time = roughBirth(records, i) + age;
    if (!Number.isFinite(time) || time < roughly - 0.02) return;
    const day = dayAtAge(records, i, age);
    if (day > latest && day <= today) [latest, roughly] = [day, time];
  };
  for (let i = 0; i < records.count; i++) {
    if (!used[i]) continue;
    consider(i, from[i]);
    consider(i, to[i]);
  }
  if (latest === -Infinity) {
    const message =
      "The records do not show when they end. Give the study's last day as to (--to).";
    throw new InputError("period-required", message);
  }
  const { year, month } = dateOf(latest);
  return dayOf(year, month, 31);
}

/** The first day of the month of the first death. */
export function startOfDeaths({ records, to, died }: Spells): string {
  const first = to.reduce(
    (earliest, age, i) => (died[i] ? Math.min(earliest, dayAtAge(records, i, age)) : earliest),
    Infinity,
  );
  // A decimal year is rounded to a day, which may be after the death.
  const { year, month } = dateOf(records.calendar === "years" ? first - 1 : first);
  return formatDay(dayOf(year, month, 1));
}

function checkUndated(spells: Spells, hasLimit: boolean): void {
  if (hasLimit) {
    const message =
      "The records have ages but no dates, so they take no from or to (--from, --to).";
    throw new InputError("no-calendar-years", message);
  }
  spells.to.forEach((end, i) => {
    if (end === Infinity && spells.used[i]) spells.leaveOut(i, "missing-exit");
  });
}

/** Cuts the spells to the study's period, whose first and last days both count. */
export function cutToPeriod(
  spells: Spells,
  limits: { readonly from?: Limit; readonly to?: Limit },
): { period: Period; warnings: Warning[] } {
  const { records, used } = spells;
  const first = dayOfLimit("from", limits.from);
  let last = dayOfLimit("to", limits.to);
  const warnings: Warning[] = [];
  if (records.calendar === "none") checkUndated(spells, (first ?? last) !== undefined);
  if (!records.entryAge) {
    const fix = "name the column of entry (--columns entry=NAME)";
    if (first === undefined) {
      const message = `The records do not say when each life was first observed. Give the day from which all were as from (--from), or ${fix}.`;
      throw new InputError("period-required", message);
    }
    const message = `The records have no entry, so every life was taken as observed from ${formatDay(first)}. If some joined later, mortality comes out too low: ${fix}.`;
    warnings.push({ code: "entry-assumed", message });
  }
  if (last === undefined && spells.to.some((end, i) => end === Infinity && used[i])) {
    last = endOfRecords(spells);
    const message = `Lives with no exit were observed to ${formatDay(last)}, the end of the last month in the records. Give the last day to which deaths are known as to (--to).`;
    warnings.push({ code: "period-assumed", message });
  }
  if (first !== undefined && last !== undefined && first > last) {
    const message = `The study starts on ${formatDay(first)}, after it ends on ${formatDay(last)}.`;
    throw new InputError("invalid-option", message);
  }
  const agesOn = (day: Day | undefined, otherwise: number): ((birth: number) => number) => {
    if (day === undefined) return () => otherwise;
    const time = decimalYear(day);
    return records.calendar === "days" ? (birth) => exactAge(birth, day) : (birth) => time - birth;
  };
  const atStart = agesOn(first, 0);
  const atEnd = agesOn(last === undefined ? last : last + 1, Infinity);
  for (let i = 0; i < records.count; i++) {
    if (!used[i]) continue;
    const [start, end] = [Math.max(atStart(records.birth[i]), 0), atEnd(records.birth[i])];
    if (end > start) spells.cut(i, start, end, "outside-period");
    else spells.leaveOut(i, "outside-period");
  }
  const shown = (day?: Day): string | null => (day === undefined ? null : formatDay(day));
  return { period: { from: shown(first), to: shown(last) }, warnings };
}
