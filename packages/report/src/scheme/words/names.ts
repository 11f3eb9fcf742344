import type { PortfolioValue } from "@mort/annuities";
import type { Sex } from "@mort/core";
import type { Experience } from "@mort/experience";
import { exactPercent, fixed } from "../../format";

export const people: Readonly<Record<Sex, string>> = {
  female: "women",
  male: "men",
  total: "all members",
};

const UNITS = [
  [1e9, "billion"],
  [1e6, "million"],
] as const;

/** A unit that suits amounts of this size, and what to divide them by. */
export function unitOf(size: number): readonly [divisor: number, name: string] {
  return UNITS.find(([least]) => size >= least) ?? [1, ""];
}

/** An amount to about three figures: "412 million". With `like`, in the unit and digits of that. */
export function amount(value: number, like = value, hasUnit = true): string {
  const [divisor, name] = unitOf(like);
  if (!name) return fixed(like < 1000 ? value : Number(value.toPrecision(3)), like < 1000 ? 2 : 0);
  return (
    fixed(value / divisor, Math.max(2 - Math.floor(Math.log10(like / divisor)), 0)) +
    (hasUnit ? ` ${name}` : "")
  );
}

/** "1 January 2025". */
export function dateText(day: string): string {
  return new Date(day).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
}

export function periodText({ period: { from, to } }: Experience): string {
  return [from && `from ${dateText(from)}`, to && `${from ? "to" : "up to"} ${dateText(to)}`]
    .filter(Boolean)
    .join(" ");
}

export function interestText({ interest }: PortfolioValue): string {
  return typeof interest === "number"
    ? `${exactPercent(interest)} interest`
    : "the rates of the yield curve";
}

/** What the deaths were compared with. */
export function basisName({ assumption }: Experience): string {
  return assumption?.levels[0].basis.kind === "table"
    ? "the standard table"
    : "the reference population";
}
