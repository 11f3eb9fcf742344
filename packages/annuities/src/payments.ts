import { limits } from "@mort/core";
import type { Book } from "./book";
import { type PaymentGrid, paymentGrid } from "./cash-flows";
import { fillDiscounts } from "./interest";
import type { MemberSex } from "./members";
import type { Scheme } from "./scheme";
import { applyWoolhouse, fillSurvival } from "./survival";
import type { PensionTerms, RatedLife } from "./terms";

/** More years than any life or guarantee lasts. */
export const MOST_YEARS = 2 * limits.age;

/** The change in a life's chance of being alive at each whole year from the valuation. */
export type Drift = (life: RatedLife, terms: PensionTerms, out: Float64Array) => void;

/**
 * One pension of 1 a year at a time, payment by payment, on the central rates. Step s is s/frequency
 * years after the deferral ends. The arrays are reused, and hold `steps` entries that count.
 */
export class Payments {
  steps = 0;
  grid: PaymentGrid = { firstStep: 0, firstYear: 0, missed: 0, guaranteeEnd: 0 };
  /** The full payment at each step, and its discount factor. */
  readonly amounts: Float64Array;
  readonly discounts: Float64Array;
  /** The chance that the member's own pension is paid: that they are alive, or it is guaranteed. */
  readonly member: Float64Array;
  /** The chance that there is a living spouse. */
  readonly spouse: Float64Array;
  /** The expected share of the full payment that is made. */
  readonly paid: Float64Array;
  private readonly rates: Partial<Record<MemberSex, { book: Book; central: Float64Array[] }>> = {};
  private readonly buffers = [0, 1].map(() => new Float64Array(MOST_YEARS));
  private readonly change = new Float64Array(MOST_YEARS + 2);
  private discounted = { start: Number.NaN, steps: 0 };

  constructor(
    readonly scheme: Scheme,
    books: readonly Book[],
  ) {
    const array = (): Float64Array => new Float64Array(MOST_YEARS * scheme.frequency + 1);
    [this.amounts, this.discounts, this.member] = [array(), array(), array()];
    [this.spouse, this.paid] = [array(), array()];
    for (const book of books) {
      this.rates[book.sex] = { book, central: book.cohorts.followed.read().map((q) => q.slice()) };
    }
  }

  private ratesOf(life: RatedLife, buffer: Float64Array): Float64Array {
    const { book, central } = this.rates[life.sex] as { book: Book; central: Float64Array[] };
    const q = book.cohorts.ratesOf(life.age, book.cohorts.placeOf(life), central, buffer);
    if (life.rating === 1) return q;
    for (let i = 0; i < q.length; i++) buffer[i] = 1 - Math.exp(life.rating * Math.log(1 - q[i]));
    return buffer.subarray(0, q.length);
  }

  private follow(
    out: Float64Array,
    life: RatedLife,
    q: Float64Array,
    terms: PensionTerms,
    drift?: Drift,
  ): void {
    const { steps, change } = this;
    const start = terms.deferral;
    const { frequency, fractionalAge } = this.scheme;
    fillSurvival(out.subarray(0, steps), q, life.age % 1, { start, frequency }, fractionalAge);
    if (!drift) return;
    drift(life, terms, change);
    for (let step = 0, year = Math.floor(start); step < steps; year++) {
      const end = Math.min(Math.ceil((year + 1 - start) * frequency), steps);
      const rise = (change[year + 1] - change[year]) / frequency;
      let shift = change[year] + rise * (step + (start - year) * frequency);
      for (; step < end; step++, shift += rise) out[step] += shift;
    }
  }

  private setAmounts({ deferral, escalation }: PensionTerms): void {
    const { amounts, steps, grid, scheme } = this;
    let size = 1 / scheme.frequency;
    amounts[0] = 0;
    for (let year = grid.firstYear, step = grid.firstStep; step < steps; year++) {
      for (const end = this.endOfYear(year); step < end; step++) amounts[step] = size;
      size *= 1 + escalation;
    }
    if (this.discounted.start === deferral && this.discounted.steps >= steps) return;
    fillDiscounts(this.discounts.subarray(0, steps), scheme.interest, deferral, scheme.frequency);
    this.discounted = { start: deferral, steps };
  }

  /** The step after the last that is paid in a year, counted from the valuation. */
  endOfYear(year: number): number {
    const { firstStep, firstYear, missed } = this.grid;
    const end = firstStep + (year - firstYear + 1) * this.scheme.frequency - missed;
    return Math.min(end, this.steps);
  }

  /** Lays out a pension, and gives its expected present value. */
  load(terms: PensionTerms, drift?: Drift): number {
    const { deferral, guarantee, spouse: partner } = terms;
    const { frequency, timing, fractionalAge } = this.scheme;
    const { member, spouse, paid, amounts, discounts } = this;
    const own = this.ratesOf(terms.member, this.buffers[0]);
    const other = partner && this.ratesOf(partner, this.buffers[1]);
    const lifetime = Math.max(own.length, other?.length ?? 0);
    const steps = Math.ceil(Math.max(lifetime - deferral, guarantee, 0)) * frequency + 1;
    this.steps = steps;
    this.grid = paymentGrid({ deferral, frequency, timing, guarantee });
    this.setAmounts(terms);
    this.follow(member, terms.member, own, terms, drift);
    if (partner && other) this.follow(spouse, partner, other, terms, drift);
    else spouse.fill(0, 0, steps);
    const share = partner?.share ?? 0;
    const married = partner?.married ?? 0;
    for (let step = 0; step < steps; step++) {
      spouse[step] *= married;
      paid[step] = member[step] + share * (1 - member[step]) * spouse[step];
    }
    if (fractionalAge === "woolhouse")
      applyWoolhouse(paid.subarray(0, steps), discounts, frequency);
    for (let step = 1; step < this.grid.guaranteeEnd; step++) {
      member[step] = member[0];
      paid[step] = member[0] + share * (1 - member[0]) * spouse[step];
    }
    let value = 0;
    for (let step = 0; step < steps; step++) value += amounts[step] * discounts[step] * paid[step];
    return value;
  }
}
