import { ageSpan, type Grid, type Range, yearSpan } from "@mort/core";

/** A number to fixed decimals, with thousands marked and a true minus sign; a dash for none. */
export function fixed(value: number | null, decimals = 0): string {
  if (value === null) return "\u2013";
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const size = Math.abs(value).toLocaleString("en-GB", digits);
  return value < 0 && /[1-9]/.test(size) ? `\u2212${size}` : size;
}

/** A share as a percentage. Without `decimals`, to two significant digits. */
export function percent(share: number, decimals?: number): string {
  const size = Math.abs(100 * share);
  return `${fixed(100 * share, decimals ?? (size >= 9.95 || size === 0 ? 0 : size >= 0.095 ? 1 : 2))}%`;
}

/** A change, with its sign: "+1.2%". */
export function signedPercent(share: number): string {
  return `${share >= 0.0005 ? "+" : ""}${percent(share, 1)}`;
}

/** A setting such as a level or a rate of interest, with just the digits that it was given. */
export function exactPercent(share: number): string {
  return `${Number((100 * share).toPrecision(10))}%`;
}

export function pValueText(pValue: number | null): string {
  return pValue !== null && pValue < 0.001 ? "< 0.001" : fixed(pValue, 3);
}

export function capitalised(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}

/** "1 death" or "2,500 deaths". */
export function counted(count: number, noun: string): string {
  return `${fixed(count)} ${noun}${Math.round(count) === 1 ? "" : "s"}`;
}

/** "a", "a and b", or "a, b and c". */
export function listed(items: readonly (string | number)[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join();
}

export function rangeText([first, last]: Range): string {
  return first === last ? `${first}` : `${first}\u2013${last}`;
}

/** "ages 60–95 in 1998–2022". */
export function extentText(grid: Grid): string {
  const ages = `${rangeText(ageSpan(grid))}${grid.openAge ? "+" : ""}`;
  return `${/^\d+$/.test(ages) ? "age" : "ages"} ${ages} in ${rangeText(yearSpan(grid))}`;
}
