import { readFileSync } from "node:fs";
import { createSurface, mean, mFromQ, sequence, sum, variance } from "@mort/core";
import {
  recordsFromRows,
  syntheticNational,
  syntheticRecords,
  syntheticScale,
  syntheticTable,
} from "@mort/data-hmd";
import { followLives, tableRates } from "@mort/life-tables";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  assumptionRates,
  experience,
  expose,
  exposureData,
  loadAssumption,
  ratingOf,
  saveAssumption,
} from "../src";

const tableOf = (sex) =>
  tableRates(syntheticTable({ sex }), { baseYear: 2015, improvement: syntheticScale({ sex }) });
const table = { female: tableOf("female"), male: tableOf("male") };
const { rows } = syntheticRecords({ members: 6000, multiplier: 0.85 });
const records = recordsFromRows(rows);
const result = experience(records, {
  to: 2024,
  table,
  by: ["age", "year", "pension", "region"],
  factors: ["sex", "region"],
});

/** A force of 0.1 at ages 60 to 79. */
const flat = tableRates({ firstAge: 60, q: [...Array(20).fill(1 - Math.exp(-0.1)), 1] });
const life = (exit, died, pension, group = "a") => ({ entry: 60.5, exit, died, pension, group });

describe("actual against expected", () => {
  const four = [life(70.5, 1, 1), life(65.5, 0, 2), life(80.5, 1, 3), life(65.5, 1, 4)];
  const small = experience(recordsFromRows(four), { table: flat });

  it("follows the formulas, and leaves out what the table does not cover", () => {
    // The third life's expected deaths stop at 80, and its death is outside.
    const [e0, e1, e2] = [0, 1, 2].map((power) =>
      sum([1, 0.5, 1.95, 0.5].map((mu, i) => mu * (i + 1) ** power)),
    );
    const { ratio, standardError, credibility, multiplier } = small.amounts[0];
    const z = Math.sqrt((2 * e1 ** 2) / (1082 * e0 * e2));
    expectClose(
      [ratio, standardError, credibility, multiplier],
      [5 / e1, Math.sqrt((5 / e1) * e2) / e1, z, (z * 5) / e1 + 1 - z],
      { absolute: 1e-12 },
    );
    expect(small.checks).toMatchObject({
      deathsRead: 3,
      deathsUsed: 2,
      findings: [{ code: "outside-basis", deaths: 1 }],
    });
    expect(small.warnings[0].message).toMatch(/at ages 80, so 0.5 years lived and 1 of the deaths/);
  });

  it("has the exact Poisson interval by lives", () => {
    // R: poisson.test(2, 3.95, conf.level = 0.9)$conf.int
    expectClose([small.lives[0].lower, small.lives[0].upper], [0.3553615 / 3.95, 6.295794 / 3.95], {
      absolute: 1e-6,
    });
  });

  it("adds up over every grouping", () => {
    for (const by of ["age", "year", "pension", "region"]) {
      for (const weight of ["lives", "amounts"]) {
        const own = result.groups.filter(
          (row) => row.by === by && row.weight === weight && row.sex === "male",
        );
        for (const key of ["actual", "expected", "exposure"]) {
          expectClose(sum(own.map((row) => row[key])) / result[weight][1][key], 1, {
            absolute: 1e-10,
          });
        }
      }
    }
  });

  it("is the same from records and from their cells", () => {
    const data = ["female", "male"].map((sex) =>
      exposureData(expose(records, { to: 2024 }), { sex }),
    );
    const fromCells = experience(data, { table, factors: ["sex"] });
    expectClose(
      fromCells.lives.map(({ ratio }) => ratio),
      result.lives.map(({ ratio }) => ratio),
      { absolute: 1e-12 },
    );
    expectClose(fromCells.factors[0].multiplier, result.lives[1].ratio / result.lives[0].ratio, {
      absolute: 1e-8,
    });
  });

  it("is 1 for a population against itself", () => {
    const nation = syntheticNational();
    expectClose(experience(nation, { reference: nation, ages: [50, 90] }).lives[0].ratio, 1, {
      absolute: 1e-12,
    });
  });

  it("starts with the deaths if earlier ones were purged", () => {
    const purged = recordsFromRows(rows.filter(({ death }) => !(death < "2018-01")));
    const started = experience(purged, { to: 2024, table });
    expect(started.lives).toEqual(experience(records, { from: 2018, to: 2024, table }).lives);
    expect(started.warnings[0].code).toBe("period-assumed");
  });

  it("warns of records that hold only the dead", () => {
    const dead = recordsFromRows(rows.filter(({ death }) => death));
    expect(experience(dead, { table, sex: "male" }).warnings).toMatchObject([
      { code: "implausible-ratio" },
    ]);
  });

  it("warns of a table of the other sex", () => {
    expect(experience(records, { to: 2024, table: table.male }).warnings).toMatchObject([
      { code: "other-sex" },
    ]);
  });
});

describe("rating factors", () => {
  it("of one column are the log of two ratios, with the sandwich error", () => {
    const rated = experience(records, {
      to: 2024,
      sex: "male",
      table,
      by: ["region"],
      factors: ["region"],
    });
    for (const [weight, [factor]] of Object.entries({
      lives: rated.factors,
      amounts: rated.amountFactors,
    })) {
      const [north, south] = rated.groups.filter((row) => row.weight === weight);
      const error = Math.hypot(
        north.standardError / north.ratio,
        south.standardError / south.ratio,
      );
      expectClose(
        [factor.estimate, factor.standardError],
        [Math.log(south.ratio / north.ratio), error],
        { absolute: 1e-9 },
      );
    }
  });

  it("refuse a level with no deaths, and factors that repeat each other", () => {
    const lives = [life(70, 1, 1, "a"), life(71, 1, 1, "a"), life(72, 0, 1, "b")];
    expect(() => experience(recordsFromRows(lives), { table: flat, factors: ["group"] })).toThrow(
      /"b" died/,
    );
    const twins = recordsFromRows(rows.slice(0, 500).map((row) => ({ ...row, area: row.region })));
    expect(() => experience(twins, { table, factors: ["region", "area"] })).toThrow(/told apart/);
  });

  it.each(["id", "birth", "spouse birth"])("cannot be by %s", (name) => {
    expect(() => experience(records, { table, by: [name] })).toThrow(/cannot be grouped/);
  });
});

describe("an assumption", () => {
  const { assumption } = result;
  const forces = (source, path) =>
    [...followLives(source, [{ age: 70, years: 3 }], { year: 2030 }).read(path)[0]].map(mFromQ);

  it("is the table times the multiplier, with the level's error in its paths", () => {
    const rates = assumptionRates(assumption, { sex: "male", paths: 2000 });
    const { multiplier, levelError } = assumption.levels[1];
    expect(multiplier).toBe(result.amounts[1].multiplier);
    expectClose(
      forces(rates),
      forces(table.male).map((force) => multiplier * force),
      { absolute: 1e-12 },
    );
    const followed = followLives(rates, [{ age: 70, years: 1 }], { year: 2030 });
    const logs = sequence(0, 1999).map((path) =>
      Math.log(mFromQ(followed.read(path)[0][0]) / forces(rates)[0]),
    );
    expectClose([mean(logs) / levelError, Math.sqrt(variance(logs)) / levelError], [0, 1], {
      absolute: 0.06,
    });
  });

  it("against a reference has both the trend's error and the level's", () => {
    const against = experience(records, {
      to: 2022,
      sex: "male",
      ages: [50, 99],
      reference: syntheticNational(),
    }).assumption;
    const flatRates = (years) => createSurface("m", { ages: sequence(50, 100), years }, () => 0.02);
    const rates = flatRates(sequence(2023, 2040));
    const trend = {
      ...{
        ...rates,
        kind: "paths",
        count: 3,
        seed: 7,
        rates,
        history: flatRates([2022]),
        warnings: [],
      },
      reader: () => (path, out) => out.fill(0.01 * (path + 1)),
    };
    expect(() => assumptionRates(against)).toThrow(/trend/);
    const source = assumptionRates(against, { trend });
    const error = followLives(source, [{ age: 70, years: 1 }], { year: 2030 }).levelError(2);
    expect(error).not.toBe(0);
    expectClose(forces(source, 2)[0], 0.03 * against.levels[0].multiplier * Math.exp(error), {
      absolute: 1e-12,
    });
  });

  it("rates members without changing their expected deaths in all", () => {
    const regions = result.groups.filter(
      (row) => row.by === "region" && row.sex === "female" && row.weight === "amounts",
    );
    const rated = regions.map(
      ({ group, expected }) =>
        expected * ratingOf(assumption, { sex: "female", factors: { Region: group } }),
    );
    expectClose(sum(rated) / result.amounts[0].expected, 1, { absolute: 1e-12 });
    expect(rated[0] / regions[0].expected).toBeGreaterThan(1);
    expect(() => ratingOf(assumption, { sex: "male", factors: { region: "East" } })).toThrow(
      /"East"/,
    );
  });

  it("saves and opens, and holds nothing of any member", () => {
    const text = saveAssumption(assumption);
    expect(forces(assumptionRates(loadAssumption(text), { sex: "female", paths: 5 }), 3)).toEqual(
      forces(assumptionRates(assumption, { sex: "female", paths: 5 }), 3),
    );
    expect(new Set(JSON.stringify(result).match(/\d{4}-\d\d-\d\d|"M\d+"/g))).toEqual(
      new Set(["2024-12-31"]),
    );
  });

  describe("of version 1", () => {
    const text = readFileSync(new URL("saved-assumption-1.json", import.meta.url), "utf8");

    it("still opens", () => {
      const opened = loadAssumption(text);
      const force = mFromQ(0.02 * 0.99 ** 10) * 0.9;
      expectClose(forces(assumptionRates(opened, { sex: "male", paths: 1 }))[0], force, {
        absolute: 1e-12,
      });
      expectClose(ratingOf(opened, { sex: "male", pension: 10_000 }), Math.exp(-0.2) / 0.85, {
        absolute: 1e-12,
      });
    });

    it("is refused if it is damaged or from a later release", () => {
      expect(() => loadAssumption(text.replace('"multiplier": 0.9', '"multiplier": null'))).toThrow(
        /damaged/,
      );
      expect(() => loadAssumption(text.replace('"version": 1', '"version": 2'))).toThrow(/Upgrade/);
    });
  });
});
