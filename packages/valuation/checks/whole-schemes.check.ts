import { valuePortfolio } from "@mort/annuities";
import {
  exactAge,
  mean,
  parseDay,
  randomStream,
  selectData,
  sequence,
  sum,
  variance,
} from "@mort/core";
import {
  recordsFromRows,
  syntheticNational,
  syntheticRecords,
  syntheticTable,
} from "@mort/data-hmd";
import { assumptionRates, experience, ratingOf } from "@mort/experience";
import { forecast } from "@mort/forecast";
import { followLives, tableRates } from "@mort/life-tables";
import { cbd } from "@mort/models";
import { expect, it } from "vitest";

// Whole schemes with a known truth, from their records through their experience to their reserve.
const [date, year, interest] = ["2025-01-01", 2025, 0.03];
const [firstAge, futures] = [30, 10];
// The mean of the invented effects of pension and region, weighted by pension.
const averageRating = 0.918;
const bySex = (make) => ({ female: make("female"), male: make("male") });
const nation = { ...selectData(syntheticNational(), { ages: [55, 89] }), sex: undefined };
const model = forecast(nation, { model: cbd(), paths: 2 });
const trendOf = (seed, paths) => forecast(model, { seed, paths, horizon: 100 });
const tablesOn = (improvement) =>
  bySex((sex) => tableRates(syntheticTable({ sex }), { baseYear: 2015, improvement }));
const tables = tablesOn(trendOf(1, 2));
const cohorts = sequence(firstAge, 120).map((age) => ({ age }));

/** Futures that the valuation has not seen: the force of each cohort in each year, for each sex. */
function truthOf(seed) {
  const rates = tablesOn(trendOf(1_000_000 + seed, futures));
  const followed = bySex((sex) => followLives(rates[sex], cohorts, { year }));
  return sequence(0, futures - 1).map((path) =>
    bySex((sex) => followed[sex].read(path).map((q) => q.map((one) => -Math.log1p(-one)))),
  );
}

/** The anniversaries of the valuation that a life reaches, with a birthday part of the way through each year. */
function yearsLived(random, forces, age, rating) {
  const [cohort, lived] = [Math.floor(age) - firstAge, age % 1];
  let store = -Math.log(random.uniform()) / rating;
  for (let years = 0; ; years++) {
    const [before, after] = [forces[cohort]?.[years], forces[cohort + 1]?.[years]];
    store -= (1 - lived) * (before ?? Infinity) + (lived > 0 ? lived * (after ?? Infinity) : 0);
    if (store < 0) return years;
  }
}

/** What the scheme turns out to cost. A spouse shares the member's own rating. */
function costOf(members, forces, random) {
  let cost = 0;
  for (const {
    sex,
    age,
    pension,
    escalation,
    spouseShare,
    spouseAge,
    truth,
    retirementAge,
  } of members) {
    const own = yearsLived(random, forces[sex], age, truth);
    const spouse =
      spouseShare > 0
        ? yearsLived(random, forces[sex === "male" ? "female" : "male"], spouseAge, truth)
        : -1;
    const start = Math.round(retirementAge - age);
    let payment = pension;
    for (let time = start; time <= Math.max(own, spouse); time++) {
      cost += payment * (time <= own ? 1 : spouseShare) * (1 + interest) ** -time;
      payment *= 1 + escalation;
    }
  }
  return cost;
}

function runScheme(size, level, seed, credibility) {
  const random = randomStream(seed, "truth", size);
  const multiplier = (level / averageRating) * Math.exp(0.12 * random.normal());
  const force = (sex, age, when) => tables[sex].force(age, when);
  const { rows, ratings, from, to } = syntheticRecords({
    members: size,
    seed: size + seed,
    multiplier,
    force,
  });
  const { assumption } = experience(recordsFromRows(rows), {
    from,
    to,
    table: tables,
    by: [],
    credibility,
    factors: size >= 5000 ? ["region", "pension"] : [],
  });
  const ageOf = (birth) => exactAge(parseDay("birth", birth), parseDay("date", date));
  const members = rows.flatMap((row, i) => {
    if (row.death ?? row.exit) return [];
    const { sex, pension, escalation, region } = row;
    const age = ageOf(row.birth);
    // Pensions start on an anniversary of the valuation, so that whole years of life decide the cost.
    const retirementAge = age + Math.max(Math.ceil(row["retirement age"] - age), 0);
    const spouse = row["spouse birth"] && {
      spouseShare: row["spouse share"],
      spouseAge: ageOf(row["spouse birth"]),
    };
    return {
      sex,
      age,
      pension,
      escalation,
      retirementAge,
      ...spouse,
      factors: { region },
      truth: ratings[i],
    };
  });
  const trend = trendOf(seed, 200);
  const value = valuePortfolio(
    members,
    bySex((sex) => assumptionRates(assumption, { sex, trend })),
    {
      ...{ date, interest, seed, timing: "advance", fractionalAge: "constant-force" },
      ratingOf: (member) => ratingOf(assumption, member),
    },
  );
  const costs = truthOf(seed).map((forces) => costOf(members, forces, random));
  return {
    error: value.mean / mean(costs) - 1,
    covered: mean(costs.map((cost) => Number(cost >= value.lower && cost <= value.upper))),
    width: (value.upper - value.lower) / value.mean,
    shares: [value.risk.trend.share, value.risk.level.share, value.risk.lifetimes.share],
  };
}

/** The mean over some schemes of the reserve's error and the range's coverage, with their standard errors. */
function study(size, level, schemes, credibility) {
  const runs = sequence(1, schemes).map((seed) => runScheme(size, level, seed, credibility));
  const [error, covered] = ["error", "covered"].map((key) => {
    const values = runs.map((run) => run[key]);
    return { mean: mean(values), standardError: Math.sqrt(variance(values) / schemes) };
  });
  const shares = [0, 1, 2].map((part) => sum(runs.map((run) => run.shares[part])) / schemes);
  const width = mean(runs.map((run) => run.width));
  console.log(JSON.stringify({ size, level, credibility, error, covered, width, shares }));
  return { error, covered };
}

// "Unbiased" and "about 90%" both mean within three standard errors.
const isUnbiased = ({ error }) => Math.abs(error.mean) < 3 * error.standardError;
const coversRightly = ({ covered }) => Math.abs(covered.mean - 0.9) < 3 * covered.standardError;
const coversEnough = ({ covered }) => covered.mean > 0.9 - 3 * covered.standardError;
const timeout = 1_800_000;

it.each([
  [500, 50],
  [20_000, 35],
])(
  "at full credibility, %i members get an unbiased reserve and a range that covers rightly, though the table is heavy",
  { timeout },
  (size, schemes) => {
    const found = study(size, averageRating, schemes, 1);
    expect([isUnbiased(found), coversRightly(found)]).toEqual([true, true]);
  },
);

// The credibility that is earned pulls the reserve towards the table, and the range widens to allow for that.
it("as earned, a table that is right on average gives an unbiased reserve", { timeout }, () => {
  const found = study(500, 1, 100);
  expect([isUnbiased(found), coversEnough(found)]).toEqual([true, true]);
});

it.each([
  [500, 150],
  [20_000, 35],
])(
  "as earned, the range of %i members still covers where the table is heavy",
  { timeout },
  (size, schemes) => {
    expect(coversEnough(study(size, averageRating, schemes))).toBe(true);
  },
);
