import {
  convertRates,
  createSurface,
  mortalityData,
  selectData,
  sequence,
  sum,
  valueAt,
} from "@mort/core";
import { expectClose } from "@mort/testing";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { axConventions, followLives, lifeTable, lifeTableRows } from "../src";
import { errorCode, exactData, logisticPaths, makeham } from "./fixtures";

const column = (table, name) => table.rows.map((row) => row[name]);
const codes = (result) => result.warnings.map(({ code }) => code);
const paths = logisticPaths();
const oneYear = (ages, deaths, exposure, more) =>
  mortalityData({
    ages,
    years: [2000],
    deaths: deaths.map((d) => [d]),
    exposure: exposure.map((e) => [e]),
    ...more,
  });

describe("a list of q", () => {
  it("gives a table worked by hand", () => {
    const table = lifeTable({ firstAge: 100, q: [0.4, 0.5, 1] }, { radix: 1000 });
    expectClose(column(table, "lx"), [1000, 600, 300], { relative: 1e-14 });
    expectClose(column(table, "Lx"), [800, 450, 150], { relative: 1e-14 });
    expectClose(column(table, "ex"), [1.4, 1, 0.5], { relative: 1e-14 });
    expect(table.closure).toBeNull();
    expect(lifeTableRows(table)).toEqual(table.rows);
  });

  it("keeps the table's identities under every convention and grouping", () => {
    const list = fc.array(fc.double({ min: 0, max: 0.99, noNaN: true }), {
      minLength: 2,
      maxLength: 30,
    });
    const property = fc.property(
      list,
      fc.constantFrom(...axConventions),
      fc.constantFrom(1, 5),
      (q, ax, width) => {
        const source = { ages: sequence(0, q.length).map((i) => i * width), q: [...q, 1] };
        const table = lifeTable(source, { ax });
        expectClose(column(table, "qx"), source.q, { absolute: 0 });
        expectClose(sum(column(table, "dx")), 1e5, { relative: 1e-12 });
        expectClose(table.rows[0].Tx, sum(column(table, "Lx")), { relative: 1e-12 });
        for (const row of table.rows) {
          expectClose(row.mx * row.Lx, row.dx, { absolute: 1e-9, relative: 1e-10 });
          expect(row.ax >= 0 && row.ax <= width).toBe(true);
        }
        const [first, rest] = lifeTable(source, { ax, groups: [0, 2 * width] }).rows;
        expectClose(
          [first.ex, rest.ex, rest.lx],
          [table.rows[0].ex, table.rows[2].ex, table.rows[2].lx],
          { relative: 1e-10 },
        );
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it("is extended to 120 unless it ends in 1 or is left open", () => {
    const whole = { firstAge: 50, q: column(lifeTable(paths), "qx") };
    const short = { firstAge: 50, q: whole.q.slice(0, 40) };
    expectClose(column(lifeTable(short), "qx"), whole.q, { relative: 1e-10 });
    expect(column(lifeTable(short, { closure: "none" }), "ex")).toEqual(short.q.map(() => null));
  });
});

describe("modelled rates", () => {
  it("use q = 1 - exp(-m), whether given as m or q", () => {
    const table = lifeTable(paths.history, { year: 2010 });
    expectClose(table.rows[15].qx, 1 - Math.exp(-valueAt(paths.history, 65, 2010)), {
      relative: 1e-12,
    });
    const fromQ = lifeTable(convertRates(paths.history, "q"), { year: 2010 });
    expectClose(column(fromQ, "ex"), column(table, "ex"), { relative: 1e-12 });
  });

  it("give e = 1/m at every age under a level rate", () => {
    const level = createSurface(
      "m",
      { ages: [60, 65, 70], years: [2000], openAge: true },
      () => 0.04,
    );
    const table = lifeTable(level);
    expect(column(table, "width")).toEqual([5, 5, null]);
    expectClose(column(table, "ex"), [25, 25, 25], { relative: 1e-12 });
    expect(table.closure.method).toBe("open-group");
  });

  it("follow a cohort from the fitted years into the projection, closed year by year", () => {
    const table = lifeTable(paths, { cohort: 1955 });
    expect(table).toMatchObject({
      basis: "cohort",
      cohort: 1955,
      closure: { from: 90, to: 120, fitAges: [80, 89] },
    });
    expectClose(table.rows[0].mx, valueAt(paths.history, 50, 2005), { relative: 1e-14 });
    expectClose(column(table, "qx").slice(15), paths.truth(65).q, { relative: 1e-10 });
  });

  it("say how long a horizon a cohort needs", () => {
    const cohort = (horizon, closure) =>
      lifeTable(logisticPaths({ horizon }), { cohort: 1955, closure });
    expect(() => cohort(54)).toThrow(/horizon of at least 55/);
    expect(cohort(55).rows.at(-1).age).toBe(120);
    expect(cohort(10, "none").rows.at(-1)).toMatchObject({ age: 74, ex: null });
  });

  it("name a cell that the model left out, unless the table starts above it", () => {
    const rates = createSurface("m", paths.history, (row, at) =>
      row === 0 ? null : paths.history.values[row][at],
    );
    const fit = {
      kind: "fit",
      converged: true,
      rates,
      data: { sex: "male" },
      warnings: [{ code: "a", message: "b" }],
    };
    expect(() => lifeTable(fit)).toThrow(/age 50 in 2019/);
    expect(lifeTable(fit, { age: 51 })).toMatchObject({ sex: "male", warnings: fit.warnings });
    expect(errorCode(() => lifeTable({ ...fit, converged: false }, { age: 51 }))).toBe(
      "not-converged",
    );
  });

  it("warn of a closure that is held level or reaches far", () => {
    const falling = createSurface(
      "m",
      { ages: sequence(70, 79), years: [2000] },
      (row) => 0.2 - row / 100,
    );
    const table = lifeTable(falling);
    expect(codes(table)).toEqual(["long-extrapolation", "closure-bounded"]);
    expect(table.rows.at(-1).mx).toBe(table.rows[10].mx);
    const high = createSurface("m", falling, (row) => 0.8 - row / 100);
    expect(codes(lifeTable(high))).toContain("closure-bounded");
  });
});

describe("data", () => {
  const data = exactData(1e5);

  it("recover the curve that made them, under either closure", () => {
    const truth = column(lifeTable(paths.history), "mx");
    expectClose(column(lifeTable(data), "mx"), truth.slice(0, 61), { relative: 1e-6 });
    expectClose(column(lifeTable(data, { closure: "kannisto" }), "mx"), truth, { relative: 1e-6 });
    expect(lifeTable(data).closure).toMatchObject({ method: "hmd", from: 90, to: 110 });
    expect(lifeTable(exactData(100)).closure.from).toBe(80);
  });

  it.each([
    ["male", "hmd", 0.14929 - 1.99545 * 0.01],
    ["female", "hmd", 0.14903 - 2.05527 * 0.01],
    ["male", "coale-demeny", 0.045 + 2.684 * 0.01],
    ["male", "midpoint", 0.5],
  ])("take a(0) for a %s by the %s rule", (sex, ax, a0) => {
    const [infant, open] = lifeTable(
      oneYear([0, 1], [10, 20], [1000, 1000], { sex, openAge: true }),
      { ax },
    ).rows;
    expectClose([infant.ax, infant.qx, open.ex], [a0, 0.01 / (1 + (1 - a0) * 0.01), 50], {
      relative: 1e-12,
    });
  });

  it("give q = D/E from initial exposure", () => {
    const initial = oneYear([60, 61], [10, 20], [100, 100], { exposureType: "initial" });
    expectClose(column(lifeTable(initial, { closure: "none" }), "qx"), [0.1, 0.2], {
      relative: 1e-12,
    });
  });

  it("keep q below 1 where deaths exceed twice the exposure", () => {
    const table = lifeTable(oneYear([97, 98], [5, 1], [2, 1], { openAge: true }));
    expectClose(table.rows[0].qx, 1 - Math.exp(-2.5), { relative: 1e-12 });
    expect(codes(table)).toEqual(["rate-too-high"]);
  });

  it("take a cell with no deaths and unknown exposure to have a rate of 0", () => {
    const table = lifeTable(oneYear([5, 6], [0, 1], [null, 10], { openAge: true }));
    expect(column(table, "ex")).toEqual([11, 10]);
  });

  it("smooth a wide group that reaches past 95, however many its deaths", () => {
    const pooled = oneYear([80, 85, 90], [6e3, 9e3, 9e3], [1e5, 8e4, 4e4], {
      ageWidths: [5, 5, 21],
    });
    expect(lifeTable(pooled).closure.from).toBe(90);
  });

  it("follow a cohort's diagonal, and do not finish a living cohort unasked", () => {
    expect(errorCode(() => lifeTable(data, { cohort: 1940 }))).toBe("cohort-unfinished");
    const { rows } = lifeTable(data, { cohort: 1940, closure: "none" });
    expectClose(
      rows.map((row) => row.mx),
      sequence(60, 79).map((age) => valueAt(paths.history, age, 1940 + age)),
      { relative: 1e-12 },
    );
    expect(lifeTable(data, { cohort: 1930 }).rows[0].age).toBe(70);
  });

  it.each([
    ["an age below the data", data, { age: 49 }, "age-out-of-range"],
    ["an age below a model", paths, { age: 49 }, "age-out-of-range"],
    ["an age above the closure", paths, { age: 121 }, "age-out-of-range"],
    ["a year outside", data, { year: 2020 }, "year-out-of-range"],
    ["a cohort outside", data, { cohort: 1800 }, "cohort-out-of-range"],
    ["a year and a cohort", data, { year: 2010, cohort: 1930 }, "invalid-option"],
    ["a misspelt option", data, { yaer: 2010 }, "unknown-option"],
    ["a year on a list", makeham, { year: 2010 }, "no-calendar-years"],
    ["a bare array", [0.1, 1], {}, "invalid-source"],
    ["q above 1", { firstAge: 0, q: [1.2] }, {}, "invalid-option"],
    ["a negative rate", createSurface("m", paths.history, () => -0.1), {}, "invalid-rate"],
    ["a closure from young ages", selectData(data, { ages: [50, 65] }), {}, "too-young-to-close"],
    ["the hmd closure on rates", paths, { closure: "hmd" }, "invalid-option"],
    ["an open group that is not there", data, { closure: "open-group" }, "no-open-group"],
    [
      "a closure that leaves a gap",
      paths,
      { closure: { method: "kannisto", from: 95 } },
      "invalid-closure",
    ],
    [
      "fitted ages outside",
      paths,
      { closure: { method: "kannisto", fitAges: [85, 95] } },
      "invalid-closure",
    ],
    ["an empty cell", oneYear([60, 61], [0, 1], [0, 9], { openAge: true }), {}, "missing-rate"],
    [
      "an immortal open group",
      oneYear([60, 61], [1, 0], [9, 9], { openAge: true }),
      {},
      "open-group-without-deaths",
    ],
    ["no old deaths", oneYear([80, 81, 82], [0, 0, 0], [9, 9, 9]), {}, "too-few-deaths"],
    ["groups that miss the first age", data, { groups: [55, 60] }, "invalid-option"],
    ["an age inside a group", { ages: [60, 65], q: [0.1, 1] }, { age: 62 }, "split-group"],
  ])("refuse %s", (_, source, options, code) => {
    expect(errorCode(() => lifeTable(source, options))).toBe(code);
  });
});

describe("followLives", () => {
  it.each([
    ["data", exactData(100)],
    ["rates", paths.history],
    ["a list", makeham],
    ["a table", lifeTable(paths)],
  ])("meets the q of the life table of %s", (_, source) => {
    const [q] = followLives(source, [{ age: 65 }]).read();
    const expected = column(lifeTable(source, { age: 65 }), "qx").slice(0, -1);
    expectClose(q.slice(0, expected.length), expected, { relative: 1e-12 });
    expect(q.at(-1)).toBe(1);
  });

  it("closes each path by its own curve, reading only the cells it needs", () => {
    const asked = [];
    const reader = (cells) => {
      asked.push(cells.length);
      return paths.reader(cells);
    };
    const whole = followLives({ ...paths, reader }, [{ age: 65 }]);
    for (const path of [7, 3])
      expectClose(whole.read(path)[0], paths.truth(65, path).q, { relative: 1e-10 });
    followLives({ ...paths, reader }, [{ age: 65, years: 25 }]).read(0);
    expect(asked).toEqual([25 + 30 * 10, 25]);
  });

  it("spreads a group's q evenly over its ages, and says so", () => {
    const lives = followLives({ ages: [60, 62], q: [0.19, 0.36] }, [{ age: 61, years: 3 }]);
    expectClose(lives.read()[0], [0.1, 0.2, 0.2], { relative: 1e-12 });
    expect(lives.warnings()[0].code).toBe("grouped-ages");
  });
});
