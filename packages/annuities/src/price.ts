import {
  checkChoice,
  checkOptions,
  deepFreeze,
  InputError,
  mergeWarnings,
  type RatePaths,
  type Warning,
} from "@mort/core";
import type {
  Basis,
  Closure,
  FollowedLives,
  FollowOptions,
  MortalitySource,
} from "@mort/life-tables";
import { cashFlows, lastPayment, presentValue, yearsFollowed } from "./cash-flows";
import { Cohorts, retirementAgeOf } from "./cohorts";
import { type Contract, checkContract } from "./contracts";
import {
  checkFinite,
  checkPathCount,
  type Distribution,
  type DistributionOptions,
  distributionOptions,
  pathCountWarnings,
  readDistribution,
  summarise,
} from "./distribution";
import { type Interest, interestWarnings, readInterest } from "./interest";
import { checkSameBasis } from "./same-basis";
import { type FractionalAge, fillSurvival, fractionalAges } from "./survival";

export interface PriceOptions extends FollowOptions, DistributionOptions {
  readonly interest: Interest;
  /** How payments between birthdays are valued. Default `uniform`. */
  readonly fractionalAge?: FractionalAge;
  /** The mortality of the second life, if it is not the first's. Paths are paired by their index. */
  readonly secondSource?: MortalitySource;
}

/** What a price assumed. */
export interface PriceBasis {
  readonly kind: "price";
  readonly contract: Contract;
  readonly interest: Interest;
  readonly basis: Basis | null;
  /** The year at whose start the contract is valued. */
  readonly year: number | null;
  readonly fractionalAge: FractionalAge;
  /** Null if the contract ends before any age that was filled in. */
  readonly closure: Closure | null;
  /** A standard table's whole assumption in one line, with the second life's if that differs. */
  readonly assumption: string | null;
  /** The price on the central rates. */
  readonly central: number;
  readonly warnings: readonly Warning[];
}

/** A price on one set of rates. `mean` is the expected present value, and equals `central`. */
export interface FixedPrice extends PriceBasis {
  readonly paths: null;
  readonly mean: number;
}

/** The distribution of a price over simulated paths. On each path it is an expected present value. */
export interface SimulatedPrice extends PriceBasis, Distribution {
  /** The number of paths. */
  readonly paths: number;
  readonly seed: number;
}

/** Tell the two apart by `paths`. */
export type Price = FixedPrice | SimulatedPrice;

function secondLifeWarnings([first, second]: FollowedLives[], options: PriceOptions): Warning[] {
  if (!second) return [];
  if (!options.secondSource && (first.sex === "female" || first.sex === "male")) {
    const message = `Both lives are valued on ${first.sex} rates. Give secondSource to choose the second's.`;
    return [{ code: "second-life-same-rates", message }];
  }
  if (!first.paths || !second.paths || first.paths.seed === second.paths.seed) return [];
  const message =
    "The two lives' paths have different seeds, so their trends are independent and the spread " +
    "is understated. Simulate both with one seed.";
  return [{ code: "independent-trends", message }];
}

/** One life of a contract, with its q on the central rates or on a path. */
interface PricedLife {
  readonly age: number;
  readonly followed: FollowedLives;
  rates(path?: number): Float64Array;
}

function followContract(
  contract: Contract,
  source: MortalitySource,
  { basis, year, closure, secondSource }: PriceOptions,
): PricedLife[] {
  const years = yearsFollowed(contract);
  const retirementAge = retirementAgeOf(contract.age, contract.deferral);
  const follow = (rates: MortalitySource, age: number): PricedLife => {
    const life = { age, years, retirementAge };
    const cohorts = new Cohorts(rates, [life], { basis, year, closure });
    const { followed } = cohorts;
    const place = cohorts.placeOf(life);
    const buffer = new Float64Array(followed.read()[place.younger].length);
    return {
      age,
      followed,
      rates: (path) => cohorts.ratesOf(age, place, followed.read(path), buffer),
    };
  };
  const first = follow(source, contract.age);
  if (contract.secondLife) {
    const second = follow(secondSource ?? source, contract.secondLife.age);
    checkSameBasis("The two lives", first.followed, second.followed);
    return [first, second];
  }
  if (secondSource === undefined) return [first];
  throw new InputError("invalid-option", "secondSource needs a contract with a secondLife.");
}

/**
 * The expected present value of a contract. On simulated paths it is found on each path, and the
 * result describes how it varies with the trend (Chen, Cairns and Kleinow, 2017, section 6). On a
 * projection the life has its age at the start of the first projected year.
 *
 * @example
 * price(annuity({ age: 65, term: 25 }), paths, { interest: 0.02 }).mean;
 */
export function price(contract: Contract, source: RatePaths, options: PriceOptions): SimulatedPrice;
export function price(contract: Contract, source: MortalitySource, options: PriceOptions): Price;
export function price(contract: Contract, source: MortalitySource, options: PriceOptions): Price {
  checkContract(contract);
  checkOptions("price", options, [
    "interest",
    "basis",
    "year",
    "closure",
    "fractionalAge",
    "secondSource",
    ...distributionOptions,
  ]);
  const interest = readInterest(options.interest);
  const summary = readDistribution(options);
  const fractionalAge = checkChoice(
    "fractionalAge",
    options.fractionalAge ?? "uniform",
    fractionalAges,
  );
  const priced = followContract(contract, source, options);
  const lives = priced.map(({ followed }) => followed);
  const lifetime = Math.max(...priced.map((life) => life.rates().length));
  const flows = cashFlows(contract, interest, lifetime);
  const steps = { start: contract.deferral, frequency: contract.frequency };
  const alive = [0, 1].map(() => new Float64Array(flows.weights.length));
  const valueOn = (path?: number): number => {
    for (const [i, life] of priced.entries()) {
      fillSurvival(alive[i], life.rates(path), life.age % 1, steps, fractionalAge);
    }
    return checkFinite(presentValue(contract, flows, alive, fractionalAge));
  };
  const central = valueOn();
  const { basis, year, paths } = lives[0];
  const values = paths && new Float64Array(checkPathCount(paths.count)).map((_, i) => valueOn(i));
  const closure = lives.find((life) => life.closure)?.closure ?? null;
  const warnings = mergeWarnings(
    ...lives.map((life) => life.warnings()),
    secondLifeWarnings(lives, options),
    interestWarnings(interest, lastPayment(flows, contract)),
    paths ? pathCountWarnings(paths.count) : [],
  );
  const stated = {
    kind: "price",
    contract,
    interest,
    basis,
    year,
    fractionalAge,
    closure,
    assumption: [...new Set(lives.flatMap((life) => life.assumption ?? []))].join(". ") || null,
    central,
  } as const;
  if (!paths || !values) return deepFreeze({ ...stated, paths: null, mean: central, warnings });
  const { count, seed } = paths;
  return deepFreeze({ ...stated, paths: count, seed, ...summarise(values, summary), warnings });
}
