import type { Book } from "./book";
import { checkFinite } from "./distribution";
import { meanDrift } from "./drift";
import { Exposures } from "./exposure";
import { type HoldingRisk, Lifetimes } from "./lifetimes";
import { Payments } from "./payments";
import { varianceOf } from "./pension";
import { type Pairing, runScenarios, type SexScenarios } from "./scenarios";
import type { Scheme } from "./scheme";
import type { Work } from "./work";
import { YearlyFlows } from "./yearly-flows";

/** What the passes over the members and the paths have found. */
export interface Findings {
  readonly central: number;
  /** The mean value of 1 a year in each holding, and the part of it that is the spouse's. */
  readonly values: Float64Array;
  readonly spouseValues: Float64Array;
  readonly flows: YearlyFlows;
  readonly sexes: readonly SexScenarios[];
}

/** The units of work in `valueHoldings`. */
export function workIn(scheme: Scheme, books: readonly Book[], count: number): number {
  return 2 * scheme.holdings.length + books.length * count;
}

/** The expected value on the central rates. */
export function* centralValue(
  scheme: Scheme,
  books: readonly Book[],
  exposures?: Exposures,
): Work<number> {
  const payments = new Payments(scheme, books);
  let total = 0;
  for (const holding of scheme.holdings) {
    total += holding.pension * payments.load(holding);
    exposures?.add(payments, holding);
    yield;
  }
  return checkFinite(total);
}

function spouseValue({ steps, amounts, discounts, member, spouse }: Payments): number {
  let value = 0;
  for (let step = 0; step < steps; step++) {
    value += amounts[step] * discounts[step] * (1 - member[step]) * spouse[step];
  }
  return value;
}

/**
 * Values a scheme in three passes, so that the work grows with the members plus the paths, and not with
 * their product: each holding on the central rates; each path, through the exposures; and each holding
 * again, on the paths' mean survival.
 */
export function* valueHoldings(
  scheme: Scheme,
  books: readonly Book[],
  { count, ...pairing }: Pairing & { readonly count: number },
): Work<Findings> {
  const { holdings } = scheme;
  const hasPaths = books[0].cohorts.followed.paths !== null;
  const payments = new Payments(scheme, books);
  const exposures = new Exposures(books);
  const flows = new YearlyFlows();
  const risks: HoldingRisk[] = [];
  let central = 0;
  for (const holding of holdings) {
    central += holding.pension * checkFinite(payments.load(holding));
    if (hasPaths) exposures.add(payments, holding);
    flows.addRisk(payments, holding);
    const share = holding.spouse?.share ?? 0;
    risks.push({
      holding,
      variance: varianceOf(payments, share, 0, payments.steps, payments.discounts),
    });
    yield;
  }
  const sexes: SexScenarios[] = [];
  for (const exposure of exposures.all) {
    const own = risks.filter(({ holding }) => holding.member.sex === exposure.book.sex);
    const lifetimes = new Lifetimes(own, payments, exposure.curves);
    sexes.push(
      yield* runScenarios(exposure, lifetimes, { count, years: flows.years, seed: pairing.seed }),
    );
  }
  const drift = hasPaths ? meanDrift(exposures, sexes, pairing) : undefined;
  const [values, spouseValues] = [0, 1].map(() => new Float64Array(holdings.length));
  for (const [i, holding] of holdings.entries()) {
    values[i] = payments.load(holding, drift);
    if (holding.spouse) spouseValues[i] = holding.spouse.share * spouseValue(payments);
    flows.addMean(payments, holding);
    yield;
  }
  return { central, values, spouseValues, flows, sexes };
}
