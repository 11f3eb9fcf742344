import { mean, quantiles, randomStream, samplePoisson, sequence, sum, variance } from "@mort/core";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { lifeExpectancy, lifeExpectancyRows, lifeTable } from "../src";
import { errorCode, exactData, logisticPaths, makeham } from "./fixtures";

const paths = logisticPaths({ count: 200 });

describe("lifeExpectancy", () => {
  it("is the curtate expectation plus a half on a list of q", () => {
    let alive = 1;
    const curtate = sum(makeham.q.slice(45).map((q) => (alive *= 1 - q)));
    const result = lifeExpectancy(makeham, { age: 65 });
    expectClose(result.ex, curtate + 0.5, { relative: 1e-12 });
    expect(lifeExpectancyRows(result)).toMatchObject([{ age: 65, ex: result.ex, lower: null }]);
  });

  it.each([50, 89, 100, 120])("agrees with the table at age %i and states its closure", (age) => {
    const result = lifeExpectancy(paths, { age, year: 2030 });
    expectClose(result.ex, lifeTable(paths, { year: 2030 }).rows[age - 50].ex, { relative: 1e-12 });
    expect(result.closure.method).toBe("kannisto");
    expect(result.interval.lower < result.ex && result.ex < result.interval.upper).toBe(true);
  });

  it("takes its interval from each path's own table", () => {
    const each = sequence(0, 199).map(
      (path) => lifeTable(paths.truth(65, path), { ax: "constant-force" }).rows[0].ex,
    );
    const { interval } = lifeExpectancy(paths, { age: 65, cohort: 1955, level: 0.8 });
    // The true lists end at 121, where the closed table has an open group.
    expectClose(
      [interval.mean, interval.lower, interval.upper],
      [mean(each), ...quantiles(each, [0.1, 0.9])],
      { absolute: 1e-3 },
    );
  });

  it("has no interval in a year before the projection", () => {
    expect(lifeExpectancy(paths, { age: 65, year: 2010 }).interval).toBeNull();
  });

  it("gives data the spread that redrawing their deaths does", () => {
    const random = randomStream(1);
    const redrawn = sequence(1, 40).flatMap(() => {
      const data = exactData(500, (expected) => samplePoisson(random, expected));
      return data.years.map((year) => lifeTable(data, { age: 65, year }).rows[0].ex);
    });
    const exact = exactData(500);
    const expected = exact.years.map((year) => lifeExpectancy(exact, { age: 65, year }));
    const scores = redrawn.map(
      (ex, i) => (ex - expected[i % 20].ex) / expected[i % 20].interval.sd,
    );
    // Three standard errors of a standard deviation from 800 draws.
    expectClose(Math.sqrt(variance(scores)), 1, { absolute: 0.075 });
  });

  it("warns of a path's bounded closure only where lives outlast it", () => {
    const fallingFrom = (rate) => ({
      ...paths,
      reader: (cells) => (path, out) => {
        paths.reader(cells)(path, out);
        if (path % 4 !== 0) return;
        for (const [i, { age }] of cells.entries()) if (age >= 70) out[i] = rate - (age - 70) / 1e3;
      },
    });
    const bounded = (source) =>
      lifeExpectancy(source, { age: 65, year: 2030 }).warnings.filter(
        ({ code }) => code === "closure-bounded",
      );
    expect(bounded(fallingFrom(0.2))).toMatchObject([
      { message: expect.stringContaining("25% of the paths") },
    ]);
    expect(bounded(fallingFrom(0.8))).toEqual([]);
  });

  it("refuses an age below the data, and a table left open", () => {
    expect(errorCode(() => lifeExpectancy(paths, { age: 0 }))).toBe("age-out-of-range");
    expect(errorCode(() => lifeExpectancy(paths, { age: 65, closure: "none" }))).toBe(
      "table-not-closed",
    );
  });
});
