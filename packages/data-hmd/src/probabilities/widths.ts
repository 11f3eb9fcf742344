import { InputError, listSome } from "@mort/core";
import type { Entry } from "./entries";

/** The years that a row's q covers, if its label or a column of widths says. */
function statedWidth({ age, width }: Entry): number | undefined {
  return age.bare || age.open ? width : age.width;
}

/** The width of each row, where the file or --age-width settles it. */
export function widthsOf(
  rows: readonly Entry[],
  ageWidth: number | undefined,
): (number | undefined)[] {
  const ages = rows.map(({ age }) => age.start);
  const gaps = ages.slice(1).map((age, i) => age - ages[i]);
  const stated = rows.map(statedWidth);
  const isAbridged = ages.length > 3 && ages.every((age, i) => age === (i < 2 ? i : 5 * (i - 1)));
  if (isAbridged && ageWidth !== 1) return stated.map((width, i) => width ?? gaps[i]);
  // Beside ranges such as 1-4, a bare age is a single one.
  const hasRanges = rows.some(({ age }) => !age.bare && !age.open);
  const usual = ageWidth ?? (hasRanges ? 1 : undefined);
  const widths = stated.map((width, i) => width ?? (rows[i].age.open ? undefined : usual));
  if (gaps.every((_, i) => widths[i] !== undefined)) return widths;
  // A lost row would otherwise pass for a group of two ages.
  const uneven = rows.find((_, i) => i > 1 && gaps[i - 1] !== gaps[0]);
  if (uneven) {
    throw new InputError(
      "uneven-ages",
      `${uneven.place}: age ${uneven.age.start} breaks the even spacing of the ages. Look ` +
        "for a missing row, or add a column of widths.",
    );
  }
  if ((gaps[0] ?? 1) === 1) return widths.map((width) => width ?? 1);
  throw new InputError(
    "ambiguous-ages",
    `${rows[1].place}: at the ages ${listSome(ages, 3)}, q could be the chance of dying within one ` +
      `year or within ${gaps[0]}. Give --age-width 1 for the first, and the ages between are ` +
      `interpolated, or --age-width ${gaps[0]} for the second.`,
  );
}

/** Refuses groups that leave a gap or overlap, and an open one before the end. */
export function checkWidths(rows: readonly Entry[], widths: readonly (number | undefined)[]): void {
  const ages = rows.map(({ age }) => age.start);
  rows.forEach(({ place, age, value: q }, i) => {
    const isLast = i === rows.length - 1;
    if (isLast && (q === 1 || widths[i] === undefined)) return;
    // A list's last group is taken to be as wide as the one before it.
    const needed = isLast ? ages[i] - (ages[i - 1] ?? ages[i] - 1) : ages[i + 1] - ages[i];
    if (widths[i] === needed && (isLast || !age.open)) return;
    const rule = isLast
      ? `the last group must have the width of the one before it, ${needed}, or a q of 1`
      : `the next starts at ${ages[i + 1]}`;
    const width = age.open ? "is open" : `has width ${widths[i]}`;
    const message = `${place}: the group at age ${age.start} ${width}, but ${rule}. Correct the ages or the width.`;
    throw new InputError("uneven-ages", message);
  });
}
