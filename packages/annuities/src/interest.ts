import { checkNumber, checkOptions, InputError, type Warning } from "@mort/core";

/** Spot rates, compounded yearly: 1 paid after `terms[i]` years is worth (1 + rates[i])^-terms[i]. */
export interface YieldCurve {
  readonly terms: readonly number[];
  readonly rates: readonly number[];
}

/** A flat yearly rate, such as 0.02 for 2%, or a yield curve. */
export type Interest = number | YieldCurve;

/** Anything longer is a calendar year, and would leave every payment before the first term. */
const LONGEST_TERM = 200;

/** Checks a rate or a curve, and copies it. */
export function readInterest(interest: Interest): Interest {
  if (typeof interest !== "object" || interest === null) {
    return checkNumber("interest", interest, { above: -1 });
  }
  const { terms, rates } = interest;
  if (
    !Array.isArray(terms) ||
    !Array.isArray(rates) ||
    !terms.length ||
    terms.length !== rates.length
  ) {
    throw new InputError(
      "invalid-yield-curve",
      "A yield curve must be { terms, rates }, with at least one term and one rate for each.",
    );
  }
  checkOptions("A yield curve", interest, ["terms", "rates"]);
  return {
    terms: terms.map((term, i) =>
      checkNumber("Each term of the curve, in years from now,", term, {
        above: terms[i - 1] ?? 0,
        max: LONGEST_TERM,
      }),
    ),
    rates: rates.map((rate, i) => checkNumber(`The rate at term ${terms[i]}`, rate, { above: -1 })),
  };
}

/** The value now of 1 at a time. Forward rates are level between terms, and spot rates outside. */
function discount(interest: Interest, time: number): number {
  if (typeof interest === "number") return (1 + interest) ** -time;
  const { terms, rates } = interest;
  const next = terms.findIndex((term) => term >= time);
  if (next <= 0) return discount(rates[next === 0 ? 0 : rates.length - 1], time);
  const share = (time - terms[next - 1]) / (terms[next] - terms[next - 1]);
  const before = discount(rates[next - 1], terms[next - 1]);
  return before ** (1 - share) * discount(rates[next], terms[next]) ** share;
}

/** Writes the discount factors of the times start, start + 1/frequency, and so on. */
export function fillDiscounts(
  out: Float64Array,
  interest: Interest,
  start: number,
  frequency: number,
): void {
  const terms = typeof interest === "number" ? [] : interest.terms;
  let step = 0;
  // Up to each term the forward rate is level, so the factors are a geometric series.
  for (const term of [...terms, Infinity]) {
    const end = Math.min(Math.floor((term - start) * frequency) + 1, out.length);
    if (step >= end) continue;
    let factor = discount(interest, start + step / frequency);
    const ratio = discount(interest, start + (step + 1) / frequency) / factor;
    for (; step < end; step++, factor *= ratio) out[step] = factor;
  }
}

/** The rate or the whole curve, moved up by `change`. */
export function shiftInterest(interest: Interest, change: number): Interest {
  if (typeof interest === "number") return interest + change;
  return { terms: interest.terms, rates: interest.rates.map((rate) => rate + change) };
}

/** Warns of a rate that looks like a percentage, and of payments past the end of a curve. */
export function interestWarnings(interest: Interest, lastPayment: number): Warning[] {
  const warnings: Warning[] = [];
  const rates = typeof interest === "number" ? [interest] : interest.rates;
  const extreme = rates.find((rate) => Math.abs(rate) >= 0.25);
  if (extreme !== undefined) {
    const percent = Number((100 * extreme).toPrecision(6));
    const message = `An interest rate of ${extreme} means ${percent}% a year. For 2%, write 0.02.`;
    warnings.push({ code: "extreme-interest", message });
  }
  const end = typeof interest === "number" ? Infinity : interest.terms[interest.terms.length - 1];
  if (lastPayment > end) {
    const message = `The yield curve ends at ${end} years. Later payments use its last spot rate.`;
    warnings.push({ code: "yield-curve-extended", message });
  }
  return warnings;
}
