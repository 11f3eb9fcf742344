import { mFromQ, qFromM, sequence, valueAt } from "@mort/core";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  adjustRates,
  convergeScale,
  followLives,
  lifeExpectancy,
  lifeTable,
  scaleFromRates,
  shiftLongTermRate,
  tableRates,
} from "../src";
import { errorCode, logisticPaths, makeham } from "./fixtures";

const table = { ...makeham, name: "Makeham" };
const qAt = (age) => makeham.q[age - 20];
const read = (source, life, options, path) => [
  ...followLives(source, [life], options).read(path)[0],
];
const codes = (source, life, options) =>
  followLives(source, [life], options)
    .warnings()
    .map(({ code }) => code);
const scaleOf = (firstYear, rates) => ({
  kind: "improvement-scale",
  name: "Scale",
  firstAge: 65,
  firstYear,
  rates,
  warnings: [],
});
const scale = scaleOf(2011, [
  [0.01, 0.02, 0.03],
  [0.04, 0.05, 0.06],
]);
const tight = { relative: 1e-12 };

describe("tableRates", () => {
  const rates = tableRates(table, { baseYear: 2011, improvement: scale });

  it("improves from the year after the base, carries the scale's edges on, and goes back too", () => {
    expectClose(
      [
        rates.q(65, 2011),
        rates.q(65, 2012),
        rates.q(90, 2015),
        rates.q(30, 2012),
        rates.q(65, 2010),
      ],
      [qAt(65), qAt(65) * 0.98, qAt(90) * 0.95 * 0.94 ** 3, qAt(30) * 0.98, qAt(65) / 0.99],
      tight,
    );
    expect(rates.force(65, 2011)).toBe(mFromQ(qAt(65)));
    expect(codes(rates, { age: 65 }, { year: 2012 })).toEqual(["improvement-extended"]);
  });

  it("follows a cohort by default, and gives life tables the same q", () => {
    const cohort = read(rates, { age: 65 }, { year: 2012 });
    expect(cohort).toEqual(sequence(0, 65).map((t) => rates.q(65 + t, 2012 + t)));
    expect(lifeTable(rates, { cohort: 1947, age: 65 }).rows.map(({ qx }) => qx)).toEqual(cohort);
    expect(read(rates, { age: 65, years: 2 }, { year: 2012, basis: "period" })[1]).toBe(
      rates.q(66, 2012),
    );
    expect(codes(rates, { age: 65, years: 1 })).toEqual(["year-assumed"]);
  });

  it("rates the table but not the scale, keeps the last q at 1, and says so in a line", () => {
    const rated = tableRates(table, {
      baseYear: 2011,
      improvement: scale,
      multiplier: 0.9,
      ageRating: -2,
    });
    expectClose(rated.q(66, 2012), 0.9 * qAt(64) * 0.95, tight);
    expect(rated.q(132, 2050)).toBe(1);
    expect(lifeTable(rated, { year: 2012 }).assumption).toBe(
      "Makeham; 90% of q; rated 2 years younger; improved from 2011 by Scale",
    );
  });

  it("changes table at each life's retirement age", () => {
    const both = tableRates(
      { firstAge: 61, q: [0.1, 0.2, 1] },
      { beforeRetirement: { firstAge: 60, q: [0.01, 0.02] } },
    );
    expect(read(both, { age: 60, retirementAge: 62 })).toEqual([0.01, 0.02, 0.2, 1]);
    expect(read(both, { age: 60 })).toEqual([0.01, 0.1, 0.2, 1]);
    expect(codes(both, { age: 60, years: 2 })).toEqual(["before-retirement"]);
    expect(errorCode(() => read(both, { age: 60, retirementAge: 63 }))).toBe("age-out-of-range");
  });

  it("reads select rows either way, and warns when it reads none", () => {
    const q = [
      [0.01, 0.02],
      [0.03, 0.04],
    ];
    const select = {
      firstAge: 60,
      q: [0.1, 0.2, 0.3, 1],
      select: { firstAge: 60, rows: "selection", q },
    };
    const selected = (options) => tableRates(select, { selectedAt: 60, ...options });
    expect(read(selected(), { age: 60 })).toEqual([0.01, 0.02, 0.3, 1]);
    expect(read(selected(), { age: 61 })).toEqual([0.02, 0.3, 1]);
    expect(read(selected({ selectRows: "attained" }), { age: 60 })).toEqual([0.01, 0.04, 0.3, 1]);
    expect(errorCode(() => selected({ selectedAt: 61, selectRows: "attained" }))).toBe(
      "missing-rate",
    );
    for (const source of [select, tableRates(select)]) {
      expect(codes(source, { age: 60, years: 1 })).toEqual(["select-as-ultimate"]);
    }
  });

  it("closes a table that ends below 1, and says how", () => {
    const endingAt = (age) => tableRates({ firstAge: 20, q: makeham.q.slice(0, age - 19) });
    expect(read(endingAt(118), { age: 118 })).toEqual([qAt(118), qAt(118), 1]);
    expect(endingAt(118).description).toMatch(
      /the q of age 118 carried on, and a q of 1 at age 120/,
    );
    expect(followLives(endingAt(90), [{ age: 65 }]).closure).toMatchObject({
      method: "kannisto",
      from: 91,
    });
    expect(lifeTable(endingAt(90), { closure: "none" }).rows.at(-1)).toMatchObject({
      age: 90,
      ex: null,
    });
    expect(errorCode(() => read(endingAt(90), { age: 65 }, { closure: "none" }))).toBe(
      "past-table-end",
    );
  });

  it.each([
    ["no base year", table, { improvement: 0.01 }, "year-required"],
    [
      "a base year before the scale",
      table,
      { baseYear: 2009, improvement: scale },
      "year-out-of-range",
    ],
    ["a rate in per cent", table, { baseYear: 2011, improvement: 1.5 }, "invalid-option"],
    ["a multiplier in per cent", table, { multiplier: 90 }, "invalid-option"],
    ["a table as the scale", table, { baseYear: 2011, improvement: table }, "not-a-scale"],
    ["a scale as the table", scale, {}, "not-a-table"],
    ["selection without select rates", table, { selectedAt: 60 }, "invalid-option"],
    [
      "improving a cohort's table",
      { ...table, cohort: 1950 },
      { baseYear: 2011, improvement: 0.01 },
      "invalid-option",
    ],
  ])("refuses %s", (_, given, options, code) => {
    expect(errorCode(() => tableRates(given, options))).toBe(code);
  });
});

describe("a forecast as the improvement", () => {
  const paths = logisticPaths({ count: 50 });
  const own = {
    firstAge: 50,
    q: sequence(50, 89).map((age) => qFromM(valueAt(paths.history, age, 2010))),
  };
  const rates = tableRates(own, { baseYear: 2010, improvement: paths });

  it("gives the forecast back, path by path, on its own rates of the base year", () => {
    for (const path of [undefined, 0, 7]) {
      expectClose(
        read(rates, { age: 65, years: 25 }, {}, path),
        paths.truth(65, path).q.slice(0, 25),
        tight,
      );
    }
    expect(lifeExpectancy(rates, { age: 65, cohort: 1955 }).interval.sd).toBeGreaterThan(0.3);
  });

  it("has no uncertainty in a base year that is itself projected", () => {
    const later = tableRates(own, { baseYear: 2030, improvement: paths });
    expectClose(read(later, { age: 65, years: 1 }, { year: 2030 }, 3), [own.q[15]], tight);
  });

  it("equals its own scale on the central path, fades by 115, and warns past its horizon", () => {
    const scaled = tableRates(own, { baseYear: 2010, improvement: scaleFromRates(paths) });
    const options = { year: 2060 };
    expectClose(read(rates, { age: 55 }, options), read(scaled, { age: 55 }, options), {
      relative: 1e-10,
    });
    expect(rates.q(115, 2060)).toBe(rates.q(115, 2010));
    expect(codes(rates, { age: 55 }, options)).toContain("improvement-extended");
  });
});

describe("long-term rates", () => {
  const converged = (longTermRate) => convergeScale(scale, { longTermRate });

  it("are reached in 20 years, and the past is kept", () => {
    const { rates, convergesFrom } = converged([
      { age: 70, rate: 0.02 },
      { age: 110, rate: 0 },
    ]);
    expect([convergesFrom, rates.length, rates[0].slice(0, 3)]).toEqual([2013, 56, scale.rates[0]]);
    expectClose(
      [0, 25, 55].map((row) => rates[row][22]),
      [0.02, 0.01, 0],
      { absolute: 1e-15 },
    );
    // Ten years on, the path along ages has arrived, and that along cohorts is half way.
    expectClose(converged(0.02).rates[25][12], (0.02 + 0.04) / 2, tight);
  });

  it("move as a new convergence would move them, through any adjustment", () => {
    const basis = (improvement) =>
      adjustRates(tableRates(table, { baseYear: 2011, improvement }), { force: 0.9 });
    const life = (source) => read(source, { age: 65 }, { year: 2015 });
    expectClose(
      life(shiftLongTermRate(basis(converged(0.01)), 0.005)),
      life(basis(converged(0.015))),
      tight,
    );
    expectClose(life(shiftLongTermRate(basis(0.01), 0.005)), life(basis(0.015)), tight);
    expect(shiftLongTermRate(table, 0.005)).toBeNull();
  });
});

describe("adjustRates", () => {
  const paths = logisticPaths({ count: 3 });

  it("scales the force or q, and shifts the age, of any source", () => {
    const truth = paths.truth(64, 1).q;
    const adjusted = read(
      adjustRates(paths, { force: 2, q: 0.8, ageShift: -1 }),
      { age: 65 },
      {},
      1,
    );
    expectClose(
      adjusted,
      truth.map((q) => (q === 1 ? 1 : 0.8 * (1 - (1 - q) ** 2))),
      { relative: 1e-9 },
    );
    expect(lifeExpectancy(adjustRates(table, { ageShift: 3 }), { age: 62 }).ex).toBe(
      lifeExpectancy(table, { age: 65 }).ex,
    );
  });

  it("gives a table paths from the error in its level", () => {
    const levelError = { logFactors: [0, Math.log(2)], seed: 5 };
    const followed = followLives(adjustRates(table, { levelError }), [{ age: 65, years: 1 }]);
    expect([followed.paths, followed.levelError(1)]).toEqual([{ count: 2, seed: 5 }, Math.log(2)]);
    expectClose(
      [followed.read(1)[0][0], followed.read()[0][0]],
      [1 - (1 - qAt(65)) ** 2, qAt(65)],
      tight,
    );
    expect(errorCode(() => adjustRates(paths, { levelError }))).toBe("mismatched-sources");
  });
});

it("keeps one cohort's table to that year of birth", () => {
  const cohort = lifeTable(logisticPaths({ count: 2 }), { cohort: 1955, age: 65 });
  const list = { ...table, cohort: 1955 };
  for (const source of [cohort, list, tableRates(list), adjustRates(cohort, { q: 0.8 })]) {
    expect(errorCode(() => followLives(source, [{ age: 65 }, { age: 85 }]))).toBe(
      "mismatched-sources",
    );
    expect(followLives(source, [{ age: 85 }])).toMatchObject({ basis: "cohort", year: 2040 });
  }
});
