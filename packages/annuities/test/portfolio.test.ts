import { mean, quantiles, randomStream, sequence, sum, variance } from "@mort/core";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { errorCode, logisticPaths, makeham } from "../../life-tables/test/fixtures";
import { annuity, insurance, portfolioRows, price, valuePortfolio } from "../src";

const interest = 0.03;
const male = logisticPaths({ sex: "male" });
const female = logisticPaths({ sex: "female", seed: 2, level: -3.2 });
const copies = (count, member) => sequence(1, count).map(() => member);
const man = { age: 70, sex: "male", pension: 2 };
const woman = { age: 80, sex: "female", pension: 3 };

describe("valuePortfolio", () => {
  it("adds up the members' prices, each on their own sex's paths", () => {
    const payments = { frequency: 12, timing: "advance", escalation: 0.02 };
    const members = [
      man,
      woman,
      { ...man, age: 55 },
      { ...man, age: 55, retirementAge: 60 },
      { ...man, age: 104 },
    ];
    const deferrals = [0, 0, 10, 5, 0];
    const prices = members.map(({ age, sex, pension }, i) =>
      price(
        annuity({ age, amount: pension, deferral: deferrals[i], ...payments }),
        { male, female }[sex],
        { interest },
      ),
    );
    const result = valuePortfolio(
      members,
      { male, female },
      { interest, retirementAge: 65, ...payments },
    );
    const total = sum(prices.map((each) => each.mean));
    expectClose([result.mean, sum(result.groups.map((group) => group.value))], [total, total], {
      relative: 1e-12,
    });
    expectClose(result.central, sum(prices.map((each) => each.central)), { relative: 1e-12 });
    expect(portfolioRows(result)).toContainEqual({
      statistic: "members",
      probability: null,
      value: 5,
    });
  });

  it.each([1, 12])(
    "gives one life the variance (2A - A^2) / d^2, paid %i times a year",
    (frequency) => {
      const cover = (rate) =>
        price(insurance({ age: 70, frequency }), makeham, { interest: rate }).mean;
      const d = frequency * (1 - 1.03 ** (-1 / frequency));
      const expected = (4 * (cover(1.03 ** 2 - 1) - cover(0.03) ** 2)) / d ** 2;
      const result = valuePortfolio(
        [man],
        { male: makeham },
        { interest, frequency, keepValues: true, simulations: 40_000 },
      );
      expectClose([result.risk.lifetimes.variance, result.risk.trend.variance], [expected, 0], {
        relative: 1e-9,
      });
      expectClose(mean(result.values), result.mean, { absolute: (3 * result.sd) / 200 });
      expectClose(variance(result.values), expected, { relative: 0.03 });
    },
  );

  it("diversifies lifetimes but not the trend", () => {
    const [few, many] = [10, 1000].map((count) =>
      valuePortfolio(copies(count, man), { male }, { interest }),
    );
    expectClose(few.risk.trend.sd, 20 * price(annuity({ age: 70 }), male, { interest }).sd, {
      relative: 1e-10,
    });
    expectClose(
      [many.risk.trend.sd, many.risk.lifetimes.sd],
      [100 * few.risk.trend.sd, 10 * few.risk.lifetimes.sd],
      { relative: 1e-10 },
    );
    expectClose(many.sd, Math.hypot(many.risk.trend.sd, many.risk.lifetimes.sd), {
      relative: 1e-12,
    });
  });

  it("has the quantiles that drawing every lifetime gives, with one very large pension", () => {
    const members = [...copies(600, { ...man, age: 85 }), { ...man, age: 85, pension: 60 }];
    const source = logisticPaths({ count: 4000 });
    const random = randomStream(3);
    const outcomes = sequence(0, 3999).map((path) => {
      const { q } = source.truth(85, path);
      return sum(
        members.map(({ pension }) => {
          let years = 0;
          while (random.uniform() > q[years]) years++;
          return (pension * (1 - 1.03 ** -years)) / 0.03;
        }),
      );
    });
    const probabilities = [0.05, 0.5, 0.95];
    const result = valuePortfolio(members, { male: source }, { interest, probabilities });
    expectClose(result.sd, Math.sqrt(variance(outcomes)), { relative: 0.035 });
    expectClose(
      result.quantiles.map(({ value }) => value),
      quantiles(outcomes, probabilities),
      { absolute: 0.15 * result.sd },
    );
  });

  it.each([
    [undefined, 1],
    [0.6, 0.6],
    [0, 0],
    ["as-simulated", 0],
  ])("correlates independent paths of the two sexes by %s", (trendCorrelation, expected) => {
    const trend = (members) =>
      valuePortfolio(members, { male, female }, { interest, trendCorrelation }).risk.trend;
    const [his, hers, both] = [[man], [woman], [man, woman]].map(trend);
    const correlation = (both.variance - his.variance - hers.variance) / (2 * his.sd * hers.sd);
    expectClose(correlation, expected, { absolute: 0.005 + 0.095 * (1 - expected ** 2) });
  });

  it("depends on the seed, and not on the members' order", () => {
    const members = [man, woman, { ...man, pension: 9 }, { ...man, age: 88 }];
    const run = (list, seed) =>
      valuePortfolio(
        list,
        { male: makeham, female: makeham },
        { interest, seed, simulations: 1000 },
      );
    expect(run(members.toReversed(), 1)).toEqual(run(members, 1));
    expect(run(members, 2).oneIn200).not.toBe(run(members, 1).oneIn200);
  });

  it.each([
    ["a sex without rates", [man, woman], { male }, "missing-sex"],
    ["one sex's rates for the other", [man, woman], { male, female: male }, "wrong-sex"],
    ["rates not given by sex", [man], male, "invalid-source"],
    ["paths beside a table", [man, woman], { male, female: makeham }, "mismatched-sources"],
    ["nobody", [], { male }, "no-members"],
    ["a negative pension", [{ ...man, pension: -1 }], { male }, "invalid-member"],
    ["a negative age", [{ ...man, age: -1 }], { male }, "invalid-member"],
    ["an age below the rates", [{ ...man, age: 40 }], { male }, "age-out-of-range"],
  ])("refuses %s", (_, members, sources, code) => {
    expect(errorCode(() => valuePortfolio(members, sources, { interest }))).toBe(code);
  });
});
