import type { Distribution, FractionalAge, Interest, PaymentOptions } from "@mort/annuities";
import type { Basis, Closure } from "@mort/life-tables";

/** A share as a percentage, without the noise of binary fractions. */
export function percentage(share: number): string {
  return `${Number((100 * share).toPrecision(8))}%`;
}

export function describeClosure(closure: Closure | null | undefined): string {
  return `Closure: ${closure?.description ?? "none used"}`;
}

/** "monthly in advance, rising 3% a year". */
export function describePayments({
  frequency,
  timing,
  escalation,
}: Required<PaymentOptions>): string {
  const names: Record<number, string> = { 1: "yearly", 4: "quarterly", 12: "monthly" };
  const often = names[frequency] ?? `${frequency} times a year`;
  return `${often} in ${timing}${describeEscalation(escalation)}`;
}

export function describeEscalation(escalation: number): string {
  if (escalation === 0) return "";
  return `, ${escalation > 0 ? "rising" : "falling"} ${percentage(Math.abs(escalation))} a year`;
}

export function describeFractionalAge(name: FractionalAge): string {
  return name === "woolhouse" ? "by Woolhouse's formula" : `${name} deaths within each year`;
}

/** "Interest 2%, cohort basis, at the start of 2012". */
export function describeValuation(result: {
  readonly interest: Interest;
  readonly basis: Basis | null;
  readonly year: number | null;
  readonly date?: string | null;
}): string {
  const { interest, basis, year, date } = result;
  const rate =
    typeof interest === "number"
      ? `Interest ${percentage(interest)}`
      : `Yield curve to ${interest.terms.at(-1)} years`;
  if (basis === null) return rate;
  if (basis === "cohort" && date && !date.endsWith("-01-01")) return `${rate}, cohort basis`;
  return `${rate}, ${basis} basis, ${basis === "cohort" ? "from the start of" : "rates of"} ${year}`;
}

/** The lines of a table that describe a distribution. */
export function distributionLines(
  result: Distribution,
  show: (value: number) => string,
): string[][] {
  return [
    ["Mean", show(result.mean)],
    [`${percentage(result.level)} interval`, `${show(result.lower)} to ${show(result.upper)}`],
    ["One in 200", show(result.oneIn200)],
    ["Standard deviation", show(result.sd)],
    ["Monte Carlo error of the mean", show(result.monteCarloError)],
  ];
}
