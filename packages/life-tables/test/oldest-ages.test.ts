import { createSurface, mortalityData, qFromM, selectData, sequence, sum } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { followLives, lifeExpectancy, lifeTable } from "../src";
import { exactData, logisticPaths } from "./fixtures";

const codes = (warnings) => warnings.map(({ code }) => code);
// The logit rises by 0.13 a year, to a force of 0.7 at 110.
const force = (age) => 1 / (1 + Math.exp(-Math.log(7 / 3) - 0.13 * (age + 0.5 - 110)));
const surface = (last, change = (rate) => rate) =>
  createSurface("m", { ages: sequence(60, last), years: [2020], openAge: true }, (row) =>
    change(force(60 + row), 60 + row),
  );

function deferredAnnuity(source, deferral, options) {
  let [alive, value] = [1, 0];
  followLives(source, [{ age: 65 }], options)
    .read()[0]
    .forEach((q, year) => {
      alive *= 1 - q;
      if (year >= deferral) value += alive / 1.02 ** (year + 1);
    });
  return value;
}

describe("an open group below 100", () => {
  const model = surface(85, (rate, age) => (age === 85 ? 0.15 : rate));
  const list = {
    firstAge: 60,
    q: sequence(60, 85).map((age) => (age === 85 ? 1 : qFromM(force(age)))),
    openRate: 0.15,
  };

  it.each([
    ["a model", model],
    ["a list", list],
  ])("of %s gives way to a rising curve, for lives below it and in it", (_, source) => {
    const followed = followLives(source, [{ age: 65 }, { age: 95 }]);
    const [younger, older] = followed.read();
    expectClose([younger[30], older[0]], [qFromM(force(95)), qFromM(force(95))], {
      relative: 0.01,
    });
    expect(codes(followed.warnings())).toEqual(["inside-open-group"]);
    expect(codes(followLives(source, [{ age: 65 }]).warnings())).toEqual(["open-group-replaced"]);
    expect(followLives(source, [{ age: 65, years: 20 }]).warnings()).toEqual([]);
  });

  it("warns any life that passes through it at one rate", () => {
    const finished = lifeTable(list);
    expectClose(finished.rows.at(-1).ex, 1 / 0.15, { relative: 1e-12 });
    expect(codes(followLives(finished, [{ age: 65 }]).warnings())).toEqual(["inside-open-group"]);
    expect(codes(followLives(model, [{ age: 65 }], { closure: "open-group" }).warnings())).toEqual([
      "inside-open-group",
    ]);
  });
});

describe("sparse oldest ages", () => {
  it.each([
    [107, null, 100],
    [110, 1e-4, 100],
    [104, 5, 100],
    [96, 0, 96],
  ])("at %i, with a rate of %s, are closed from %i", (odd, value, from) => {
    const table = lifeTable(surface(110, (rate, age) => (age === odd ? value : rate)));
    expect(table.closure).toMatchObject({ method: "kannisto", from });
    expectClose(
      table.rows.map(({ mx }) => mx),
      sequence(60, 120).map(force),
      { relative: 1e-9 },
    );
  });

  it("are told from sound ones, which are kept", () => {
    expect(lifeTable(surface(110)).closure).toMatchObject({ method: "open-group", from: 110 });
  });
});

it("bounds life expectancy on paths whose oldest rates are flat and low", () => {
  const paths = logisticPaths({ count: 10 });
  const reader = (cells) => (path, out) =>
    path < 2 ? out.fill(4e-4) : paths.reader(cells)(path, out);
  const { interval } = lifeExpectancy({ ...paths, reader }, { age: 65, cohort: 1955 });
  expect(interval.upper).toBeLessThan(120 - 65 + 3);
  expect(interval.mean).toBeLessThan(40);
});

it("drops warnings about ages and years that a result does not rest on", () => {
  const about = (code, where) => ({ code, message: code, ...where });
  const warnings = [
    about("young", { ages: [55] }),
    about("own", { ages: [55, 70] }),
    about("fitted", { ages: [82] }),
    about("general"),
  ];
  const paths = { ...logisticPaths({ count: 2 }), warnings };
  expect(codes(lifeTable(paths, { age: 65 }).warnings)).toEqual(["own", "fitted", "general"]);
  expect(codes(lifeExpectancy(paths, { age: 95 }).warnings)).toEqual(["fitted", "general"]);
  expect(codes(followLives(paths, [{ age: 65, years: 10 }]).warnings())).toEqual([
    "own",
    "general",
  ]);
  const data = { ...exactData(1e5), warnings: [about("then", { years: [2001] })] };
  expect([2001, 2002].map((year) => lifeTable(data, { year }).warnings.length)).toEqual([1, 0]);
});

describeRealData("England and Wales in 2016, pooled from 85", () => {
  it.each(["female", "male"])("prices %ss nearly as the single ages do", async (sex) => {
    const whole = selectData(await readMortality(realDataPath("hmd/GBRTENW"), { sex }), {
      years: [2016, 2016],
    });
    const pool = (counts) => [...counts.slice(0, 85), [sum(counts.slice(85).flat())]];
    const grid = { ages: sequence(0, 85), years: [2016], openAge: true };
    const pooled = mortalityData({
      ...grid,
      deaths: pool(whole.deaths),
      exposure: pool(whole.exposure),
    });
    const ratio = (deferral, closure) =>
      deferredAnnuity(pooled, deferral, { closure }) / deferredAnnuity(whole, deferral);
    expectClose(ratio(0), 1, { absolute: 0.005 });
    expectClose(ratio(30), 1, { absolute: 0.2 });
    expect(ratio(30)).toBeLessThan(ratio(30, "kannisto"));
    expect(ratio(30, "open-group")).toBeGreaterThan(2);
  });
});
