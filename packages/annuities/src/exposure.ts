import type { Book } from "./book";
import { Curves } from "./curves";
import type { MemberSex } from "./members";
import type { Holding } from "./membership";
import { MOST_YEARS, type Payments } from "./payments";
import type { RatedLife } from "./terms";

/** How the present value, and each year's payments, respond to survival at whole years. */
interface Response {
  readonly value: Float64Array;
  /** The response of a year's payments to survival at its start, and at its end. */
  readonly opening: Float64Array;
  readonly closing: Float64Array;
}

function emptyResponse(size: number): Response {
  const [value, opening, closing] = [0, 1, 2].map(() => new Float64Array(size));
  return { value, opening, closing };
}

/**
 * How much the portfolio pays for each unit of survival on one sex's curves. The value is linear in
 * one life's survival, so this lacks only the product of the changes to a couple's two lives.
 */
export class Exposure {
  readonly curves: Curves;
  readonly total: Response;
  private readonly own = emptyResponse(MOST_YEARS + 2);

  constructor(readonly book: Book) {
    this.curves = new Curves(book);
    this.total = emptyResponse(this.curves.size);
  }

  /** Adds one life of the pension that `payments` holds: its member, or its spouse. */
  add(payments: Payments, holding: Holding, life: RatedLife): void {
    const { amounts, discounts, member, spouse, steps, grid } = payments;
    const { frequency } = payments.scheme;
    const { deferral } = holding;
    const { share = 0, married = 0 } = holding.spouse ?? {};
    const { value, opening, closing } = this.own;
    const isMember = life === holding.member;
    // The member's life stops the spouse's share; the spouse's counts once the member's has ended.
    const partner = isMember ? spouse : member;
    const base = isMember ? 1 : share * married;
    const slope = isMember ? share : share * married;
    const first = Math.floor(deferral);
    const { guaranteeEnd } = grid;
    const period = 1 / frequency;
    let step = grid.firstStep;
    let year = grid.firstYear;
    let guaranteed = 0;
    for (; step < steps; year++) {
      let cash = 0;
      let lateCash = 0;
      let worth = 0;
      let lateWorth = 0;
      for (const end = payments.endOfYear(year); step < end; step++) {
        const response = amounts[step] * (base - slope * partner[step]);
        const discounted = response * discounts[step];
        const part = deferral - year + step * period;
        if (isMember && step < guaranteeEnd) {
          guaranteed += discounted;
          if (deferral === 0) continue;
        } else {
          worth += discounted;
          lateWorth += part * discounted;
        }
        cash += response;
        lateCash += part * response;
      }
      value[year] += worth - lateWorth;
      value[year + 1] += lateWorth;
      opening[year] = cash - lateCash;
      closing[year] = lateCash;
    }
    value[first] += guaranteed * (first + 1 - deferral);
    value[first + 1] += guaranteed * (deferral - first);
    this.spread(life, holding.pension, first, Math.max(year + 1, first + 2));
  }

  /** Moves a life's response, which is in the years from `first` up to `end`, onto its curves. */
  private spread(life: RatedLife, pension: number, first: number, end: number): void {
    const { own, total, curves } = this;
    const last = Math.min(end, curves.stride - 1);
    for (const { offset, weight } of curves.sharesOf(life)) {
      const amount = pension * weight;
      for (let year = first; year < last; year++) {
        total.value[offset + year] += amount * own.value[year];
        total.opening[offset + year] += amount * own.opening[year];
        total.closing[offset + year] += amount * own.closing[year];
      }
    }
    for (const array of [own.value, own.opening, own.closing]) array.fill(0, first, end);
  }

  /** The present value on some curves. Each year's payments are added to `flows`. Both lack a constant. */
  valueOn(survival: Float64Array, flows: Float64Array): number {
    const { value, opening, closing } = this.total;
    let total = 0;
    for (const { start, end } of this.curves.spans) {
      let alive = survival[start];
      for (let at = start, year = 0; at < end; at++, year++) {
        const next = survival[at + 1];
        total += value[at] * alive;
        flows[year] += opening[at] * alive + closing[at] * next;
        alive = next;
      }
    }
    return total;
  }
}

/** The exposures of a portfolio's sexes. */
export class Exposures {
  readonly all: readonly Exposure[];

  constructor(books: readonly Book[]) {
    this.all = books.map((book) => new Exposure(book));
  }

  of(sex: MemberSex): Exposure {
    return this.all[this.all[0].book.sex === sex ? 0 : 1];
  }

  /** Adds the pension that `payments` holds. */
  add(payments: Payments, holding: Holding): void {
    this.of(holding.member.sex).add(payments, holding, holding.member);
    if (holding.spouse) this.of(holding.spouse.sex).add(payments, holding, holding.spouse);
  }
}
