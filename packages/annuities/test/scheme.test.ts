import { quantiles, randomStream, sequence, sum, variance } from "@mort/core";
import { adjustRates, lifeTable, tableRates } from "@mort/life-tables";
import { expectClose } from "@mort/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { errorCode, logisticPaths, makeham } from "../../life-tables/test/fixtures";
import {
  annuity,
  fractionalAges,
  portfolioNeeds,
  price,
  riskRows,
  sensitivities,
  valuePortfolio,
  valueScheme,
} from "../src";

const interest = 0.03;
const paths = {
  male: logisticPaths({ sex: "male", count: 200, horizon: 80 }),
  female: logisticPaths({ sex: "female", count: 200, horizon: 80, level: -3.2 }),
};
const tables = { male: makeham, female: adjustRates(makeham, { q: 0.7 }) };
const onTables = (members, options) =>
  valuePortfolio(members, tables, { interest, simulations: 2, ...options });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const man = { age: 70, sex: "male", pension: 100 };

describe("a member's value", () => {
  const between = (low, high) =>
    fc.integer({ min: 8 * low, max: 8 * high }).map((eighths) => eighths / 8);
  const cases = fc.record({
    age: between(55, 100),
    spouseAge: between(55, 100),
    spouseShare: fc.constantFrom(0, 0.5, 1),
    guarantee: fc.oneof(fc.constant(0), between(0, 10)),
    escalation: fc.constantFrom(0, 0.03),
    retirementAge: fc.constantFrom(60, 65),
    frequency: fc.constantFrom(1, 4, 12),
    timing: fc.constantFrom("advance", "arrears"),
    fractionalAge: fc.constantFrom(...fractionalAges),
  });
  const both = ({ frequency, timing, fractionalAge, ...member }, sources, options) => {
    const { age, spouseAge, spouseShare, guarantee, escalation, retirementAge } = member;
    const contract = annuity({
      ...{ age, guarantee, escalation, frequency, timing, amount: 100 },
      deferral: Math.max(retirementAge - age, 0),
      secondLife: { age: spouseAge, status: "last-survivor", reversion: spouseShare },
    });
    const basis = { interest: { terms: [1, 5, 30], rates: [0.02, 0.03, 0.025] }, fractionalAge };
    return [
      valuePortfolio([{ ...man, ...member }], sources, { ...basis, frequency, timing, ...options }),
      price(contract, sources.male, { ...basis, secondSource: sources.female }),
    ];
  };

  it("is the price of the same contract, and the sum of its cash flows' values", () => {
    const property = fc.property(cases, (drawn) => {
      const [value, priced] = both(drawn, tables, { simulations: 2 });
      const flows = sum(value.cashFlows.map((row) => row.presentValue));
      expectClose([value.mean, flows], [priced.mean, priced.mean], { relative: 1e-11 });
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("has the price's mean and spread on paths", () => {
    const property = fc.property(cases, (drawn) => {
      const [value, priced] = both(drawn, paths);
      expectClose(value.central, priced.central, { relative: 1e-11 });
      expectClose(value.mean, priced.mean, { relative: 5e-5 });
      // A path's effect is linear within each year, which Balducci's survival is far from in old age.
      if (drawn.fractionalAge === "balducci") return;
      expectClose(value.risk.trend.sd, priced.sd, { relative: 0.02 });
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it("follows their rating on every path", () => {
    const members = [0.6, 0.8, 1.1, 1.3, 2].map((rating) => ({ ...man, rating }));
    const value = valuePortfolio(members, paths, { interest, keepMembers: true });
    const prices = members.map(({ rating }) =>
      price(annuity({ age: 70, amount: 100 }), adjustRates(paths.male, { force: rating }), {
        interest,
      }),
    );
    expectClose(
      value.memberValues.map((row) => row.value),
      prices.map(({ mean }) => mean),
      { relative: 1e-4 },
    );
    expectClose(value.risk.trend.sd, sum(prices.map(({ sd }) => sd)), { relative: 0.005 });
  });

  it("weights an assumed spouse by the proportion married", () => {
    const wife = { ...man, sex: "female" };
    const given = onTables(
      [
        { ...man, spouseAge: 68 },
        { ...wife, spouseAge: 72 },
      ],
      { spouseShare: 0.5 },
    );
    const assumed = onTables([man, wife], {
      spouseShare: 0.5,
      proportionMarried: 0.8,
      spouseAgeGap: 2,
    });
    const single = onTables([man, wife]).mean;
    expectClose(
      [assumed.mean, assumed.spouses.value],
      [single + 0.8 * (given.mean - single), 0.8 * (given.mean - single)],
      { relative: 1e-12 },
    );
    expect([given.spouses.given, assumed.spouses.assumed]).toEqual([2, 2]);
  });

  it("is on the table before retirement until their own retirement age", () => {
    const source = tableRates(makeham, {
      beforeRetirement: { ...makeham, q: makeham.q.map((q) => q / 2) },
    });
    const members = [60, 65].map((retirementAge) => ({ ...man, age: 50, retirementAge }));
    const prices = [10, 15].map(
      (deferral) => price(annuity({ age: 50, deferral, amount: 100 }), source, { interest }).mean,
    );
    const value = valuePortfolio(members, { male: source }, { interest, simulations: 2 });
    expectClose(value.mean, sum(prices), { relative: 1e-12 });
    expect(value.mean).toBeGreaterThan(onTables(members).mean);
  });
});

describe("the date of valuation", () => {
  it("sets exact ages, and the year and part of the year that the rates start from", () => {
    const member = { sex: "male", pension: 1, birth: "1954-01-01" };
    const value = valuePortfolio([member], paths, {
      interest,
      date: "2024-07-02",
      keepMembers: true,
      fractionalAge: "constant-force",
    });
    const force = (age) => 1 / (1 + Math.exp(2.8 - 0.11 * (age - 80) + 0.02 * (age - 66)));
    let alive = 1;
    const payments = sequence(70, 118).map((age) => {
      alive *= Math.exp(-(force(age) + force(age + 1)) / 2);
      return alive * 1.03 ** (69 - age);
    });
    expect([value.memberValues[0].age, value.year, value.cashFlows[1].year]).toEqual([
      70.5, 2024, 2025,
    ]);
    expectClose(value.central, sum(payments), { relative: 1e-9 });
  });

  it("decides who is valued, and counts the rest", () => {
    const born = { sex: "male", pension: 1, birth: "1950-01-01" };
    const members = [
      { ...born, id: "a", exit: "2010-01-01" },
      { ...born, id: "a", entry: "2012-01-01" },
      { ...born, id: "b", death: "2025-01-02" },
      { id: "c", death: "2025-01-01" },
      { id: "d", ended: "death" },
      { ...born, id: "e", exit: 2020.5 },
      { ...born, id: "f", entry: "2026-01-01" },
    ];
    const value = onTables(members, { date: "2025-01-01", keepMembers: true });
    expect(value.memberValues.map(({ id, row }) => `${id}${row}`)).toEqual(["a2", "b3"]);
    expect(value.notValued).toEqual({ dead: 2, left: 1, notJoined: 1, otherSpells: 1 });
    expectClose(value.mean, onTables([{ ...man, age: 75, pension: 2 }]).mean, { relative: 1e-12 });
  });

  it("turns the dates of retirement and of a guarantee's end into years", () => {
    const dated = { ...man, retirementDate: "2027-01-01", guaranteeEnd: "2032-01-01" };
    expect(onTables([dated], { date: "2025-01-01" }).mean).toBe(
      onTables([{ ...man, retirementAge: 72, guarantee: 5 }]).mean,
    );
  });

  it("says what rates are needed", () => {
    const members = [{ sex: "male", pension: 1, birth: "1960-12-01", spouseShare: 0.5 }];
    expect(portfolioNeeds(members, { date: "2025-06-01" })).toMatchObject({
      sexes: ["female", "male"],
      youngest: 61,
    });
  });
});

describe("the risk in lifetimes", () => {
  it("of a couple, in all and by year, is that of drawing both lives", () => {
    const member = {
      ...man,
      age: 85,
      spouseAge: 82,
      spouseShare: 0.6,
      married: 0.7,
      guarantee: 3,
      escalation: 0.02,
    };
    const random = randomStream(5);
    const lifetime = (age, factor) => {
      let years = 0;
      while (age + years < 130 && random.uniform() > factor * makeham.q[age + years - 20]) years++;
      return years;
    };
    const payments = sequence(1, 20_000).map(() => {
      const [own, spouse] = [
        Math.max(lifetime(85, 1), 3),
        random.uniform() < 0.7 ? lifetime(82, 0.7) : 0,
      ];
      return sequence(1, Math.max(own, spouse)).map(
        (year) => 100 * 1.02 ** (year - 1) * (year <= own ? 1 : 0.6),
      );
    });
    const values = payments.map((each) => sum(each.map((paid, i) => paid * 1.03 ** -(i + 1))));
    const value = onTables([member], { simulations: 20_000, keepValues: true });
    expectClose(value.sd, Math.sqrt(variance(values)), { relative: 0.015 });
    const above = (all) =>
      [500, 1000, 1500].map((cost) => all.filter((one) => one > cost).length / 20_000);
    expectClose(above(value.values), above(values), { absolute: 0.015 });
    const tenth = onTables(sequence(1, 400).map(() => member)).cashFlows[9];
    const paid = payments.map((each) => each[9] ?? 0);
    expectClose(
      [tenth.mean / 400, (tenth.upper - tenth.mean) / (20 * 1.6449)],
      [sum(paid) / 20_000, Math.sqrt(variance(paid))],
      { relative: 0.02 },
    );
  });
});

describe("the error in the level", () => {
  const logFactors = sequence(0, 199).map((path) => 0.15 * randomStream(9, path).normal());
  const levelled = (source) => adjustRates(source, { levelError: { logFactors, seed: 9 } });
  const sdOf = (source) => price(annuity({ age: 70, amount: 100 }), source, { interest }).sd;

  it("is told apart from the trend", () => {
    const { risk, sd, mean } = valuePortfolio([man], { male: levelled(paths.male) }, { interest });
    const level = sdOf(levelled(lifeTable(paths.male, { cohort: 1950 })));
    expectClose(
      mean,
      price(annuity({ age: 70, amount: 100 }), levelled(paths.male), { interest }).mean,
      { relative: 1e-12 },
    );
    expectClose(risk.trend.sd, sdOf(paths.male), { relative: 1e-9 });
    expectClose(risk.level.sd, level, { relative: 0.01 });
    expectClose(sd, Math.hypot(risk.trend.sd, risk.level.sd, risk.lifetimes.sd), {
      relative: 1e-12,
    });
  });

  it("is the only shared risk of a fixed table, and a risk that is not measured says so", () => {
    const sds = (male) =>
      riskRows(valuePortfolio([man], { male }, { interest })).map(({ sd }) => sd !== null);
    expect([sds(levelled(makeham)), sds(paths.male)]).toEqual([
      [false, true, true],
      [true, false, true],
    ]);
  });
});

describe("cash flows", () => {
  it("have the range of each year's expected payment over the paths", () => {
    const { cashFlows } = valuePortfolio([man], paths, { interest });
    const paid = sequence(0, 199).map((path) =>
      paths.male
        .truth(70, path)
        .q.slice(0, 20)
        .reduce((alive, q) => alive * (1 - q), 100),
    );
    const { mean, expectedLower, expectedUpper } = cashFlows[19];
    expectClose(
      [mean, expectedLower, expectedUpper],
      [sum(paid) / 200, ...quantiles(paid, [0.05, 0.95])],
      { relative: 1e-9 },
    );
  });

  it("give the duration, which is the slope of the value in the force of interest", () => {
    const members = [{ ...man, age: 58.4, retirementAge: 65, spouseShare: 0.5 }, man];
    const at = (change) =>
      onTables(members, { interest: 1.03 * Math.exp(change) - 1, frequency: 12 });
    expectClose(at(0).duration, Math.log(at(-1e-5).mean / at(1e-5).mean) / 2e-5, {
      relative: 1e-7,
    });
  });
});

describe("sensitivities", () => {
  it("are the values on the changed assumptions", async () => {
    const rates = (changes) => ({
      male: tableRates(makeham, { baseYear: 2020, improvement: 0.01, ...changes }),
    });
    const on = (changes, rate = interest) =>
      valuePortfolio([man], rates(changes), { interest: rate, year: 2025, simulations: 2 }).mean;
    const { rows } = await sensitivities([man], rates(), { interest, year: 2025 });
    const expected = [
      on({}, 0.02),
      on({}, 0.04),
      ...[
        { ageRating: -1 },
        { ageRating: 1 },
        { improvement: 0.015 },
        { improvement: 0.005 },
        { multiplier: 0.8 },
      ].map((changes) => on(changes)),
    ];
    expectClose(
      rows.map(({ value }) => value),
      expected,
      { relative: 1e-9 },
    );
  });

  it("give no figure, and the reason, where they have no meaning", async () => {
    const { rows } = await sensitivities([man, { ...man, age: 50 }], paths, { interest });
    expect(rows[2].note).toMatch(/1 at the edge/);
    expect(rows[4]).toMatchObject({
      assumption: "long-term-rate",
      value: null,
      note: expect.stringMatching(/no long-term/),
    });
  });
});

describe("valueScheme", () => {
  const members = sequence(1, 30).map((id) => ({
    ...man,
    id,
    age: 60 + id / 1.3,
    pension: id,
    spouseShare: 0.5,
  }));

  it("is valuePortfolio, with members' values that add up, and with progress to the end", async () => {
    const seen = [];
    const value = await valueScheme(members, paths, {
      interest,
      onProgress: (step) => seen.push(step),
    });
    expect(value).toEqual(valuePortfolio(members, paths, { interest, keepMembers: true }));
    expectClose(sum(value.memberValues.map((row) => row.value)), value.mean, { relative: 1e-12 });
    expect(seen.at(-1)).toEqual({ done: 460, total: 460 });
  });

  it("can be stopped while it works", async () => {
    const controller = new AbortController();
    const options = {
      interest,
      simulations: 1_000_000,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    };
    await expect(valueScheme(members, tables, options)).rejects.toMatchObject({
      name: "AbortError",
    });
  });
});

describe("doubtful members", () => {
  it.each([
    [[{ ...man, age: 45 }], ["paid-at-once"]],
    [[{ ...man, age: 60, inPayment: false }], ["paid-at-once"]],
    [
      [
        { ...man, age: 45, retirementAge: 65 },
        { ...man, age: 45, inPayment: true },
      ],
      [],
    ],
    [[{ ...man, spouseAge: 60 }], ["spouse-without-share"]],
    [
      [
        { ...man, id: 1 },
        { ...man, id: 1 },
      ],
      ["repeated-id"],
    ],
  ])("are warned of: %j", (members, expected) => {
    expect(codes(onTables(members, { simulations: 1000 }))).toEqual(expected);
  });

  it.each([
    [{ age: undefined, birth: "1950-01-01" }, {}, "missing-date"],
    [{ birth: "2030-01-01" }, { date: "2025-01-01" }, "invalid-member"],
    [{ birth: "1950-02-30" }, { date: "2025-01-01" }, "invalid-member"],
    [{ spouseShare: 50 }, {}, "invalid-member"],
    [{ escalation: 3 }, {}, "invalid-member"],
    [{ ended: "death" }, {}, "no-members"],
    [{ spouseShare: 0.5, spouseAge: 40 }, {}, "age-out-of-range"],
    [{}, { date: "2025-01-01", year: 2026 }, "invalid-option"],
  ])("are refused: %j with %j", (changes, options, code) => {
    expect(
      errorCode(() => valuePortfolio([{ ...man, ...changes }], paths, { interest, ...options })),
    ).toBe(code);
  });

  it("of other years of birth are not priced on one cohort's table", () => {
    const table = lifeTable(paths.male, { cohort: 1950 });
    const joint = annuity({ age: 70, secondLife: { age: 85, status: "joint" } });
    expect(() => price(joint, table, { interest })).toThrow();
    expect(() => valuePortfolio([man, { ...man, age: 85 }], { male: table }, { interest })).toThrow(
      /cohort|born/,
    );
  });
});
