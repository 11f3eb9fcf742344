import { dateOf, dayOf, type ExposureType, isCalendarDate } from "@mort/core";
import { oldestAge, type Spells } from "./spells";

/**
 * One spell cut at every birthday and new year. The arrays are reused. The last piece is the one in
 * which the spell ends, so it holds any death, and has no time if that falls on its first day.
 */
export interface Pieces {
  readonly age: Int32Array;
  readonly year: Int32Array;
  readonly time: Float64Array;
  /** Fills the arrays for a spell, and gives the number of pieces. */
  split(spell: number): number;
}

/**
 * The share of a year of age that has passed at the new year, by birthday. It depends only on whether
 * the new year is a leap year (1), the old one was (2), or neither (0).
 */
function sharesAtNewYear(): Float64Array {
  const shares = new Float64Array(13 * 32 * 3);
  [2002, 2004, 2005].forEach((year, leap) => {
    for (let month = 1; month <= 12; month++) {
      for (let day = 1; day <= 31; day++) {
        const last = dayOf(year - 1, month, day);
        shares[(month * 32 + day) * 3 + leap] =
          (dayOf(year, 1, 1) - last) / (dayOf(year, month, day) - last);
      }
    }
  });
  return shares;
}

function leapOf(year: number): number {
  if (year % 4 === 0) return isCalendarDate(year, 2, 29) ? 1 : 0;
  return year % 4 === 1 && isCalendarDate(year - 1, 2, 29) ? 2 : 0;
}

interface Counting {
  /** 0 for age last birthday, and 0.5 for age nearest. */
  readonly shift: number;
  /** The year in which all the time of undated lives falls. */
  readonly onlyYear: number;
  /** Initial exposure carries a death to the end of its age, all in the year of death. */
  readonly type: ExposureType;
}

export function piecesOf(spells: Spells, { shift, onlyYear, type }: Counting): Pieces {
  const { calendar, birth } = spells.records;
  const { from, to, died } = spells;
  const most = 2 * oldestAge + 4;
  const [ages, years, times] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  const shares = sharesAtNewYear();
  const inDays = calendar === "days";

  // This repeats the sums of `exactAge`, so that a death on 1 January is exactly on the boundary.
  const ageAtNewYear = (year: number, born: number, birthday: number): number =>
    inDays ? year - 1 - born + shares[birthday + leapOf(year)] : year - born;

  function split(spell: number): number {
    const end = to[spell];
    let now = from[spell];
    let age = Math.floor(now + shift);
    let born = birth[spell];
    let birthday = 0;
    if (inDays) {
      const date = dateOf(born);
      born = date.year;
      birthday = (date.month * 32 + date.day) * 3;
    }
    let year = onlyYear;
    let newYear = Infinity;
    if (calendar !== "none") {
      year = Math.floor(born + now) - 1;
      newYear = ageAtNewYear(year + 1, born, birthday);
      while (newYear <= now) newYear = ageAtNewYear(++year + 1, born, birthday);
    }
    for (let piece = 0; ; piece++) {
      const newAge = age + 1 - shift;
      const next = Math.min(newAge, newYear);
      ages[piece] = age;
      years[piece] = year;
      if (end < next || (end === next && !died[spell])) {
        times[piece] = (died[spell] && type === "initial" ? newAge : end) - now;
        return piece + 1;
      }
      times[piece] = next - now;
      now = next;
      if (next === newAge) age++;
      if (next === newYear) newYear = ageAtNewYear(++year + 1, born, birthday);
    }
  }
  return { age: ages, year: years, time: times, split };
}
