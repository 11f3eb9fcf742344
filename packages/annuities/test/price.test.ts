import { mean, quantiles, sequence, sum, variance } from "@mort/core";
import { lifeTable } from "@mort/life-tables";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { errorCode, exactData, logisticPaths, makeham } from "../../life-tables/test/fixtures";
import { annuity, horizonFor, insurance, price, priceRows, pureEndowment } from "../src";

const paths = logisticPaths({ sex: "male" });
const interest = 0.02;
const codes = (result) => result.warnings.map(({ code }) => code);
const life = annuity({ age: 65 });

describe("on simulated paths", () => {
  it("summarises the price on each path", () => {
    const each = sequence(0, 999).map((path) => {
      let alive = 1;
      return sum(paths.truth(65, path).q.map((q) => (alive *= (1 - q) / 1.02)));
    });
    const result = price(life, paths, { interest, keepValues: true, probabilities: [0.3] });
    const sd = Math.sqrt(variance(each));
    expectClose(result.values, each, { relative: 1e-10 });
    expectClose(
      [result.mean, result.sd, result.monteCarloError],
      [mean(each), sd, sd / Math.sqrt(1000)],
      { relative: 1e-8 },
    );
    expectClose(
      [result.lower, result.upper, result.oneIn200, result.quantiles[0].value],
      quantiles(each, [0.05, 0.95, 0.995, 0.3]),
      { relative: 1e-10 },
    );
    const { edges, counts } = result.histogram;
    expect(sum(counts)).toBe(1000);
    expect(counts[20]).toBe(each.filter((value) => value >= edges[20] && value < edges[21]).length);
    expect(result).toMatchObject({
      basis: "cohort",
      year: 2020,
      closure: { method: "kannisto" },
      warnings: [],
    });
    expect(priceRows(result)).toContainEqual({
      statistic: "oneIn200",
      probability: 0.995,
      value: result.oneIn200,
    });
  });

  it.each([
    [{}, { cohort: 1955 }],
    [{ year: 2010 }, { cohort: 1945 }],
    [{ basis: "period", year: 2030 }, { year: 2030 }],
  ])("agrees with the life table for %o", (options, choice) => {
    const { central } = price(life, paths, { interest, ...options });
    expectClose(central, price(life, lifeTable(paths, choice), { interest }).mean, {
      relative: 1e-12,
    });
  });

  it.each([
    annuity({ age: 65, term: 25 }),
    annuity({ age: 65, term: 26, timing: "advance" }),
    annuity({ age: 55, deferral: 10, term: 20, frequency: 12, timing: "advance" }),
    annuity({ age: 70, secondLife: { age: 62, status: "last-survivor" } }),
    insurance({ age: 100 }),
  ])("needs just the horizon that horizonFor gives: %#", (contract) => {
    const run = (horizon) =>
      errorCode(() => price(contract, logisticPaths({ count: 2, horizon }), { interest }));
    expect([run(horizonFor(contract)), run(horizonFor(contract) - 1)]).toEqual([
      "no error",
      "horizon-too-short",
    ]);
  });

  it("values a second life on its own source, and warns when it has none", () => {
    const female = logisticPaths({ sex: "female", level: -3.2 });
    const contract = annuity({ age: 65, secondLife: { age: 62, status: "joint" } });
    const result = price(contract, paths, { interest, secondSource: female, keepValues: true });
    const onPath = price(contract, paths.truth(65, 5), {
      interest,
      secondSource: female.truth(62, 5),
    });
    expectClose(result.values[5], onPath.mean, { relative: 1e-10 });
    expect(codes(result)).toEqual([]);
    expect(codes(price(contract, paths, { interest }))).toEqual(["second-life-same-rates"]);
    expect(
      codes(price(contract, paths, { interest, secondSource: logisticPaths({ seed: 2 }) })),
    ).toEqual(["independent-trends"]);
    expect(
      errorCode(() =>
        price(contract, paths, { interest, secondSource: logisticPaths({ count: 9 }) }),
      ),
    ).toBe("mismatched-sources");
  });
});

describe("the end of the table", () => {
  it.each([
    ["paths", logisticPaths({ count: 2 })],
    ["data", exactData(1e5)],
    ["a list", { firstAge: 20, q: makeham.q.slice(0, 70) }],
  ])("of %s is passed only by a whole life or a named closure", (_, source) => {
    const on = (term, closure) => price(annuity({ age: 65, term }), source, { interest, closure });
    expect(on(25).closure).toBeNull();
    expect(on(25, "kannisto").mean).toBe(on(25, "none").mean);
    expect(errorCode(() => on(26))).toBe("past-table-end");
    expect(errorCode(() => on(undefined, "none"))).toBe("past-table-end");
    expect(on(26, "kannisto").closure.from).toBe(90);
    expect(on(undefined).closure.from).toBe(90);
    expectClose(on(90, "kannisto").mean, on(undefined, "kannisto").mean, { relative: 1e-12 });
    for (const age of [95, 119, 120]) {
      expectClose(price(insurance({ age }), source, { interest: 0 }).mean, 1, { relative: 1e-12 });
    }
  });
});

describe("within a year of age", () => {
  it.each([
    ["uniform", 0.82],
    ["constant-force", 0.8],
    ["balducci", 0.64 / 0.82],
  ])("%s deaths set the chance of living half of it", (fractionalAge, half) => {
    const contract = annuity({ age: 80, term: 1, frequency: 2 });
    const result = price(contract, { firstAge: 80, q: [0.36] }, { interest: 0, fractionalAge });
    expectClose(result.mean, (half + 0.64) / 2, { relative: 1e-12 });
  });
});

describe("a guarantee on two lives", () => {
  it("holds for the first life only once the deferral is survived", () => {
    const source = { firstAge: 80, q: [0.1, 0.2, 0.3, 0.4] };
    const on = (secondLife) =>
      price(annuity({ age: 80, deferral: 1, term: 1, guarantee: 1, secondLife }), source, {
        interest: 0,
      }).mean;
    expectClose(on({ age: 82, status: "joint" }), 0.9 * 0.7, { relative: 1e-12 });
    expectClose(
      on({ age: 82, status: "last-survivor", reversion: 0.5 }),
      0.9 + 0.1 * 0.5 * 0.7 * 0.6,
      { relative: 1e-12 },
    );
  });
});

describe("a yield curve", () => {
  const curve = { terms: [2, 4], rates: [-0.01, 0.03] };
  const sure = (term) =>
    price(
      pureEndowment({ age: 0, term }),
      { firstAge: 0, q: [0, 0, 0, 0, 0] },
      { interest: curve },
    );

  it("has level forward rates between its terms, and level spot rates outside", () => {
    const expected = [
      0.99 ** -1,
      0.99 ** -2,
      Math.sqrt(0.99 ** -2 * 1.03 ** -4),
      1.03 ** -4,
      1.03 ** -5,
    ];
    expectClose(
      sequence(1, 5).map((term) => sure(term).mean),
      expected,
      { relative: 1e-12 },
    );
    expect([codes(sure(4)), codes(sure(5))]).toEqual([[], ["yield-curve-extended"]]);
    expect(Object.isFrozen(curve.terms)).toBe(false);
  });
});

describe("bad input", () => {
  it.each([
    [{ interest: -1 }, "invalid-option"],
    [{ interest: Number.NaN }, "invalid-option"],
    [{}, "invalid-option"],
    [{ interest: -0.99999999 }, "value-overflow"],
    [{ interest: { terms: [2, 1], rates: [0, 0] } }, "invalid-option"],
    [{ interest: { terms: [1], rates: [] } }, "invalid-yield-curve"],
    [{ interest, basis: "cohort" }, "no-calendar-years"],
    [{ interest, secondSource: makeham }, "invalid-option"],
    [{ interest, rate: 1 }, "unknown-option"],
  ])("in the options %o", (options, code) => {
    expect(errorCode(() => price(life, makeham, options))).toBe(code);
  });

  it.each([
    [{ age: 65, term: 1.5 }, "invalid-option"],
    [{ age: 65, term: 0 }, "invalid-option"],
    [{ age: 65, escalation: 3 }, "invalid-option"],
    [{ age: 65, term: 5, guarantee: 10 }, "invalid-contract"],
    [{ age: 65, secondLife: { age: 60, status: "joint", reversion: 0.5 } }, "invalid-contract"],
    [{ age: 65, deferred: 5 }, "unknown-option"],
    [{ age: 49 }, "age-out-of-range"],
    [{ age: 121 }, "age-out-of-range"],
  ])("in the contract %o", (options, code) => {
    expect(errorCode(() => price(annuity(options), paths, { interest }))).toBe(code);
  });

  it("warns of a rate that looks like a percentage, and of few paths", () => {
    expect(codes(price(life, logisticPaths({ count: 10 }), { interest: 2 }))).toEqual([
      "extreme-interest",
      "few-paths",
    ]);
  });
});
