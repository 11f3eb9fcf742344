import { normalQuantile, quantiles, sum } from "@mort/core";
import type { Holding } from "./membership";
import { MOST_YEARS, type Payments } from "./payments";
import { varianceOf } from "./pension";
import {
  addSexes,
  centred,
  MOST_FLOW_PATHS,
  type Pairing,
  pathsTaken,
  type SexScenarios,
} from "./scenarios";

/** The payments of one year, which runs from an anniversary of the valuation. */
export type CashFlowRow = {
  /** 1 for the first year. */
  readonly term: number;
  /** The calendar year in which it starts. Null if the valuation has no date. */
  readonly year: number | null;
  /** The expected payments, and the part of them that goes to spouses. */
  readonly mean: number;
  readonly spouses: number;
  /** The range of what is paid, from all the risks. */
  readonly lower: number;
  readonly upper: number;
  /** The range of what is expected, without the risk in individual lifetimes. Null without paths. */
  readonly expectedLower: number | null;
  readonly expectedUpper: number | null;
  /** These add up to the portfolio's mean. */
  readonly presentValue: number;
};

/** The portfolio's payments, added up by year from the valuation. */
export class YearlyFlows {
  /** The years in which anything can be paid, and the time of the last such payment. */
  years = 0;
  lastPayment = 0;
  private readonly mean = new Float64Array(MOST_YEARS + 1);
  private readonly own = new Float64Array(MOST_YEARS + 1);
  private readonly worth = new Float64Array(MOST_YEARS + 1);
  private readonly variance = new Float64Array(MOST_YEARS + 1);
  private readonly most = new Float64Array(MOST_YEARS + 1);
  private timedWorth = 0;

  /** Adds the variance of each year's payments of the pension that `payments` holds. */
  addRisk(payments: Payments, { spouse, squares, deferral }: Holding): void {
    const { steps, grid, scheme } = payments;
    let year = grid.firstYear;
    for (let step = grid.firstStep; step < steps; year++) {
      const end = payments.endOfYear(year);
      this.variance[year] += squares * varianceOf(payments, spouse?.share ?? 0, step, end);
      step = end;
    }
    this.years = Math.max(this.years, year);
    const last = steps - 2 + grid.firstStep;
    if (steps > 1)
      this.lastPayment = Math.max(this.lastPayment, deferral + last / scheme.frequency);
  }

  /** Adds its expected payments. */
  addMean(payments: Payments, { pension, deferral, spouse: partner }: Holding): void {
    const { steps, grid, amounts, discounts, paid, member, spouse } = payments;
    const share = partner?.share ?? 0;
    for (let step = grid.firstStep, year = grid.firstYear; step < steps; year++) {
      const end = payments.endOfYear(year);
      const full = pension * amounts[step];
      let own = 0;
      let widowed = 0;
      let worth = 0;
      let stepped = 0;
      this.most[year] += full * (end - step);
      for (; step < end; step++) {
        own += member[step];
        widowed += (1 - member[step]) * spouse[step];
        worth += discounts[step] * paid[step];
        stepped += step * discounts[step] * paid[step];
      }
      this.own[year] += full * own;
      this.mean[year] += full * (own + share * widowed);
      this.worth[year] += full * worth;
      this.timedWorth += full * (deferral * worth + stepped / payments.scheme.frequency);
    }
  }

  /** Macaulay's duration: the mean time of the payments, weighted by their present values. */
  duration(): number | null {
    const total = sum(this.worth);
    return total > 0 ? this.timedWorth / total : null;
  }

  /** The rows. Given the rates, a year's payments are taken to be normal, within what is possible. */
  rows(
    sexes: readonly SexScenarios[],
    terms: Pairing & { readonly level: number; readonly firstYear: number | null },
  ): CashFlowRow[] {
    const { years } = this;
    const hasPaths = sexes[0].trend.flows.length > 0;
    const count = hasPaths ? Math.min(sexes[0].surprises.length, MOST_FLOW_PATHS) : 1;
    const taken = pathsTaken(
      sexes.map(({ trend }) => trend.values),
      count,
      terms,
    );
    const tails = [(1 - terms.level) / 2, (1 + terms.level) / 2];
    const normals = Float64Array.from(taken[0], (i) => normalQuantile((i + 0.5) / count));
    const end = this.mean.findLastIndex((paid) => paid > 0) + 1;
    return Array.from(this.mean.subarray(0, end), (mean, year) => {
      const sd = Math.sqrt(this.variance[year]);
      const possible = (change: number): number =>
        Math.min(Math.max(mean + change, 0), this.most[year]);
      const changes = centred(
        addSexes(
          taken,
          hasPaths ? sexes : [],
          ({ trend, level }, path, scenario) =>
            trend.flows[path * years + year] + (level?.flows[scenario * years + year] ?? 0),
        ),
      );
      const expected = hasPaths ? quantiles(changes, tails).map(possible) : [null, null];
      const paid = hasPaths
        ? quantiles(
            changes.map((change, i) => change + sd * normals[i]),
            tails,
          )
        : tails.map((tail) => sd * normalQuantile(tail));
      return {
        term: year + 1,
        year: terms.firstYear === null ? null : terms.firstYear + year,
        mean,
        spouses: mean - this.own[year],
        lower: possible(paid[0]),
        upper: possible(paid[1]),
        expectedLower: expected[0],
        expectedUpper: expected[1],
        presentValue: this.worth[year],
      };
    });
  }
}
