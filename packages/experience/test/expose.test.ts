import { dayOf, exactAge, formatDay, sum } from "@mort/core";
import { recordsFromRows, syntheticRecords } from "@mort/data-hmd";
import { expectClose } from "@mort/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expose, exposureData, faultRows } from "../src";

const total = (rows, key) => sum(rows.map((row) => row[key]));
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const run = (rows, options = {}) => expose(recordsFromRows(rows), options);

/** Dates that are mostly at the ends of months, of February and of the year. */
const dayIn = (first, last) =>
  fc
    .tuple(
      fc.integer({ min: first, max: last }),
      fc.constantFrom(1, 2, 2, 3, 7, 8, 12),
      fc.constantFrom(1, 2, 15, 28, 29, 30, 31),
    )
    .map(([year, month, day]) => dayOf(year, month, day));
const lives = fc.record({
  birth: dayIn(1896, 1912),
  days: fc
    .tuple(dayIn(1995, 2005), dayIn(1995, 2005), dayIn(1995, 2005))
    .map((days) => days.toSorted((a, b) => a - b)),
  died: fc.boolean(),
  ageDefinition: fc.constantFrom("last", "nearest"),
});
const spell = (birth, from, to, died) => ({
  ...{ id: "A", birth: formatDay(birth), entry: formatDay(from), exit: formatDay(to) },
  died: Number(died),
});
const holds = (check) => fc.assert(fc.property(lives, check), { seed: 1, numRuns: 150 });

function expectSameCells(actual, expected) {
  const places = (rows) => rows.map(({ age, year, deaths }) => [age, year, deaths]);
  expect(places(actual)).toEqual(places(expected));
  actual.forEach(({ exposure }, i) => {
    expect(exposure).toBeCloseTo(expected[i].exposure, 10);
  });
}

describe("a life's pieces", () => {
  it("add up to its time observed, and hold its death", () => {
    holds(({ birth, days: [entry, , exit], died, ageDefinition }) => {
      const { rows } = run([spell(birth, entry, exit, died)], { ageDefinition });
      expect(total(rows, "exposure")).toBeCloseTo(
        exactAge(birth, exit) - exactAge(birth, entry),
        10,
      );
      expect(total(rows, "deaths")).toBe(Number(died));
    });
  });

  it("are those of a count day by day with JavaScript's dates", () => {
    holds(({ birth, days: [entry, exit], died }) => {
      const born = new Date(birth * 86_400_000);
      const birthday = (age) => {
        const [year, month] = [born.getUTCFullYear() + age, born.getUTCMonth()];
        return (
          Math.min(Date.UTC(year, month, born.getUTCDate()), Date.UTC(year, month + 1, 0)) /
          86_400_000
        );
      };
      const cells = new Map();
      for (let day = entry, age = 80; day < exit + Number(died); day++) {
        while (birthday(age + 1) <= day) age++;
        const year = new Date(day * 86_400_000).getUTCFullYear();
        const cell = cells.get(1000 * year + age) ?? { age, year, deaths: 0, exposure: 0 };
        if (day < exit) cell.exposure += 1 / (birthday(age + 1) - birthday(age));
        else cell.deaths++;
        cells.set(1000 * year + age, cell);
      }
      expectSameCells(run([spell(birth, entry, exit, died)]).rows, [...cells.values()]);
    });
  });

  it.each(["central", "initial"])("do not change when a spell is split: %s", (exposureType) => {
    holds(({ birth, days: [entry, middle, exit], died, ageDefinition }) => {
      const options = { ageDefinition, exposureType };
      const parts = [spell(birth, middle, exit, died), spell(birth, entry, middle, false)];
      expectSameCells(
        run(parts, options).rows,
        run([spell(birth, entry, exit, died)], options).rows,
      );
    });
  });

  it("do not change when the study is split", () => {
    holds(({ birth, days: [entry, middle, exit], died }) => {
      fc.pre(entry < middle && middle < exit);
      const life = [spell(birth, entry, exit, died)];
      const parts = [
        ...run(life, { to: formatDay(middle - 1) }).rows,
        ...run(life, { from: formatDay(middle) }).rows,
      ];
      for (const key of ["deaths", "exposure"])
        expect(total(parts, key)).toBeCloseTo(total(run(life).rows, key), 10);
    });
  });
});

describe("the conventions", () => {
  const life = { birth: "1950-07-01", entry: "2019-07-01", death: "2020-10-01", pension: 1000 };

  it("carry a death to its next birthday, in the year of death, even past the study", () => {
    const { rows } = run([life], { to: 2020, exposureType: "initial" });
    expect(rows.at(-1)).toMatchObject({
      age: 70,
      year: 2020,
      deaths: 1,
      exposure: 1,
      exposureAmount: 1000,
    });
  });

  it("change the age nearest birthday half way between birthdays", () => {
    const { rows } = run([life], { ageDefinition: "nearest" });
    expectClose(
      total(
        rows.filter(({ age }) => age === 69),
        "exposure",
      ),
      0.5,
      { absolute: 1e-12 },
    );
    expect(rows.at(-1)).toMatchObject({ age: 70, deaths: 1 });
  });

  it("count a death on the study's first and last days, and no other", () => {
    const deathsIn = (from, to) =>
      run([life, { ...life, death: null }], { from, to }).checks.deathsUsed;
    expect(deathsIn("2020-10-01", "2020-10-01")).toBe(1);
    expect(deathsIn("2020-01-01", "2020-09-30")).toBe(0);
    expect(deathsIn("2020-10-02", "2020-12-31")).toBe(0);
  });

  it("give each sex as mortality data", () => {
    const exposures = run(syntheticRecords({ members: 300 }).rows, { to: 2024 });
    expect(() => exposureData(exposures)).toThrow(/--sex/);
    const deaths = ["female", "male", "total"].map((sex) =>
      sum(exposureData(exposures, { sex }).deaths.flat()),
    );
    expect([deaths[0] + deaths[1], deaths[2]]).toEqual([
      exposures.checks.deathsRead,
      exposures.checks.deathsRead,
    ]);
  });
});

describe("the checks", () => {
  const sound = {
    id: "A",
    birth: "1940-01-01",
    entry: "2000-01-01",
    exit: null,
    death: "2010-01-01",
    status: "",
    pension: 100,
  };
  const other = { ...sound, id: "B" };

  it.each([
    ["exit-before-entry", { ...other, death: "1999-01-01" }, 10, 1],
    ["death-before-birth", { ...other, death: "1939-01-01" }, 10, 1],
    ["impossible-age", { ...other, birth: "1840-01-01" }, 10, 1],
    ["impossible-age", { ...other, birth: "1890-01-01", death: null }, 10, 1],
    ["very-old", { ...other, birth: "1898-01-01" }, 20, 2],
    ["missing-birth", { ...other, birth: null }, 10, 1],
    ["missing-entry", { ...other, entry: null }, 10, 1],
    ["missing-pension", { ...other, pension: null }, 20, 2],
    ["death-without-date", { ...other, death: null, status: "died" }, 10, 1],
    ["exit-without-date", { ...other, death: null, status: "withdrew" }, 10, 1],
    ["death-after-exit", { ...other, exit: "2005-01-01" }, 15, 1],
    ["status-disputed", { ...other, status: "alive" }, 20, 2],
    ["duplicate-spell", sound, 10, 1],
    ["several-pensions", { ...sound, pension: 50 }, 10, 1],
    ["overlapping-spell", { ...sound, entry: "2004-01-01" }, 10, 1],
    ["spell-after-death", { ...sound, entry: "2012-01-01", death: null }, 10, 1],
    ["id-reused", { ...sound, birth: "1943-01-01" }, 20, 2],
  ])("find %s", (code, record, exposure, deaths) => {
    const result = run([sound, record], { to: 2019 });
    expect(faultRows(result.checks)).toMatchObject([{ line: 2, code }]);
    expect(codes(result)).toContain(code);
    expect(result.checks.deathsRead).toBe(record.death || record.status === "died" ? 2 : 1);
    expect([total(result.rows, "exposure"), total(result.rows, "deaths")]).toEqual([
      exposure,
      deaths,
    ]);
  });

  it("add two pensions of one life", () => {
    expect(total(run([sound, { ...sound, pension: 50 }]).rows, "deathsAmount")).toBe(150);
  });

  it("accept a date of death that is repeated on every spell", () => {
    const result = run([
      { ...sound, exit: "2004-01-01" },
      { ...sound, entry: "2004-01-01" },
    ]);
    expect(result.warnings).toEqual([]);
    expect(result.checks).toMatchObject({ deathsRead: 2, deathsUsed: 1 });
  });

  it("explain every death, and count no life twice, however muddled the records", () => {
    const date = fc.option(fc.integer({ min: 1998, max: 2006 }).map((year) => `${year}-01-01`));
    const record = fc.record({
      ...{
        id: fc.constantFrom("A", "B"),
        birth: fc.constant("1940-01-01"),
        entry: date,
        exit: date,
        death: date,
      },
      ...{ status: fc.constantFrom("", "", "died", "left"), pension: fc.constantFrom(0, 1, 2) },
    });
    const property = fc.property(fc.array(record, { maxLength: 8 }), (muddle) => {
      const { rows, checks } = run([{ ...sound, id: "C" }, ...muddle], { from: 2000, to: 2004 });
      expect(checks.deathsRead).toBe(
        1 + muddle.filter(({ death, status }) => death || status === "died").length,
      );
      expect(total(rows, "deaths") + total(checks.findings, "deaths")).toBe(checks.deathsRead);
      expect(checks.deathsUsed).toBeLessThanOrEqual(2);
      expect(Math.max(...rows.map(({ exposure }) => exposure))).toBeLessThanOrEqual(3);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  describe("of a whole scheme", () => {
    const { rows } = syntheticRecords({ members: 3000 });
    const alive = (row) => ({ ...row, death: null, status: "pensioner" });

    it("pass a sound one", () => {
      expect(codes(run(rows, { to: 2024 }))).toEqual([]);
    });

    it("notice recent deaths that are not reported", () => {
      const late = rows.map((row) => (row.death > "2024-08" ? alive(row) : row));
      expect(codes(run(late, { to: 2024 }))).toEqual(["deaths-unreported"]);
      expect(codes(run(late, { to: "2024-07-31" }))).toEqual([]);
    });

    it("notice early deaths that were purged", () => {
      expect(
        codes(
          run(
            rows.filter(({ death }) => !(death < "2017-01")),
            { to: 2024 },
          ),
        ),
      ).toEqual(["deaths-start-late"]);
    });

    it("notice pensions that were cleared at death", () => {
      const cleared = rows.map((row) => (row.death < "2018-01" ? { ...row, pension: 0 } : row));
      expect(codes(run(cleared, { to: 2024 }))).toEqual([
        "missing-pension",
        "pensions-of-deaths-missing",
      ]);
    });
  });
});
