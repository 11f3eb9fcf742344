import { mean, mortalityData, selectData, sequence, sum, valueAt, variance } from "@mort/core";
import { groupAges, syntheticNational, syntheticScheme } from "@mort/data-hmd";
import { compare, fit, predictorFromRate } from "@mort/fitting";
import { likelihoodRatioTest } from "@mort/hypothesis-tests";
import { apc, cbd, leeCarter, m7, modelsByName } from "@mort/models";
import { simulate } from "@mort/projection";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  borrow,
  borrowedRows,
  borrowVersions,
  projectBorrowed,
  referenceCells,
  simulateBorrowed,
} from "../src";
import { codes, logit, population, readAll } from "./helpers";

const [nation, scheme] = [syntheticNational(), syntheticScheme()];
const reference = fit(cbd(), nation, { ages: [60, 95] });
const small = { ages: [70, 84], years: [2008, 2022] };

/** Ages 70-84 in 2008-2022, at gap(age, year) from the reference's logit q. */
function atGap(gap, exposure, seed = undefined) {
  const rate = (x, t) => Math.log1p(Math.exp(logit(reference.rates, x, t) + gap(x, t)));
  return population({ ages: sequence(70, 84), years: sequence(2008, 2022), exposure, rate, seed });
}

describe("borrow", () => {
  it("has the standardised mortality ratio for its level, under the log link", () => {
    const standard = fit(leeCarter(), nation, referenceCells(scheme, nation));
    const deaths = sum(scheme.deaths.flat());
    const expected = scheme.ages.flatMap((x, i) =>
      scheme.years.map((t, j) => scheme.exposure[i][j] * valueAt(standard.rates, x, t)),
    );
    const borrowed = borrow(scheme, standard, { version: "level" });
    const [{ estimate, standardError }] = borrowedRows(borrowed);
    expectClose([estimate, standardError], [Math.log(deaths / sum(expected)), deaths ** -0.5], {
      relative: 1e-5,
    });
    expect(codes(borrowed)).toEqual(["version-rejected"]);
    expect(compare([borrowed]).models[0].residualVariance).toBeGreaterThan(0.9);
  });

  it.each(["cohort", "period"])(
    "with %s effects held is the likelihood ratio test's null fit",
    (on) => {
      const [own, large] = [scheme, nation].map((data) => fit(apc(), data, small));
      const { restricted } = likelihoodRatioTest(own, large, { on });
      const borrowed = borrow(scheme, large, { ...small, version: on });
      expect(borrowed.nParameters).toBe(restricted.nParameters);
      expectClose(borrowed.rates.values, restricted.rates.values, { relative: 1e-5 });
    },
  );

  it.each([
    ["level", () => -0.2],
    ["level-slope", (x) => -0.2 + 0.01 * (x - 75)],
    ["level-slope-trend", (_, t) => -0.01 * (t - 2010)],
    ["period", (x) => 0.1 * Math.sin(x)],
    ["paths", (_, t) => 0.1 * Math.sin(t)],
  ])("chooses %s when that is the truth", (version, gap) => {
    expect(borrow(atGap(gap, 20_000), reference).version).toBe(version);
  });

  it("warns when it could not have seen a different trend", () => {
    const warned = (exposure) =>
      codes(
        borrow(
          atGap(() => -0.2, exposure),
          reference,
        ),
      );
    expect([warned(100), warned(10_000)]).toEqual([["trend-untested"], []]);
  });

  it("seldom rejects a true version", { tags: "slow" }, () => {
    const chosen = sequence(1, 100).map(
      (seed) =>
        borrow(
          atGap((x) => 0.02 * (x - 80), 500, seed),
          reference,
        ).version,
    );
    expect(chosen.filter((version) => version !== "level-slope").length).toBeLessThan(10);
  });

  it.each(["m3", "m6", "m7", "m8", "plat"])("identifies every version of %s", (name) => {
    const [model] = modelsByName([name], name === "m8" ? { xc: 110 } : {});
    const borrowed = borrow(scheme, fit(model, nation, { ages: [65, 89] }), {
      ...small,
      version: "paths",
    });
    expect(borrowed.candidates.map(({ version }) => version).sort()).toEqual(
      [...borrowVersions].sort(),
    );
    expect(codes(borrowed)).toContain("own-trend");
    expect(codes(borrowed)).not.toContain("not-identified");
  });

  it("keeps cells without deaths, and survives on a few", () => {
    const only = (count) =>
      mortalityData({
        ...scheme,
        deaths: scheme.ages.map((x) =>
          scheme.years.map((t) => (x === 95 && t === 2010 ? count : 0)),
        ),
      });
    const borrowed = borrow(only(3), reference);
    expect([borrowed.version, borrowed.nObservations, codes(borrowed)]).toEqual([
      "level",
      900,
      ["few-deaths"],
    ]);
    expect(() => borrow(only(3), reference, { version: "level-slope" })).toThrow(/too sparse/);
    expect(() => borrow(only(0), reference)).toThrow(/no deaths/);
  });

  it("works on age groups, and refuses a reference that does not fit", () => {
    const [own, large] = [scheme, nation].map((data) =>
      groupAges(selectData(data, { ages: [60, 94] }), { width: 5 }),
    );
    const slopes = [borrow(own, fit(cbd(), large)), borrow(scheme, reference)].map(
      (one) => borrowedRows(one)[1].estimate,
    );
    expectClose(slopes[0], slopes[1], { absolute: 0.001 });
    expect(() => borrow(own, reference)).toThrow(/no age or age group 60-64/);
    expect(() => borrow(scheme, fit(cbd(), nation, { ages: [60, 89] }))).toThrow(/90, 91/);
    expect(() =>
      borrow(scheme, fit(cbd(), nation, { ages: [60, 95], years: [1973, 1990] })),
    ).toThrow(/in common/);
    expect(() => borrow(scheme, reference, { version: "cohort" })).toThrow(/lacks an effect/);
    expect(codes(borrow(nation, fit(cbd(), scheme), small))).toContain("reference-not-large");
  });
});

describe("simulateBorrowed", () => {
  const options = { horizon: 10, paths: 2000, seed: 5 };
  const gapsAt = (paths, base, cell) => {
    const [own, theirs] = [paths, base].map((one) =>
      readAll(one, [cell]).map(([m]) => predictorFromRate("logit", m)),
    );
    return own.map((value, path) => value - theirs[path]);
  };

  it("follows the reference's paths, with the error of its own estimates", () => {
    const borrowed = borrow(
      atGap(() => -0.2, 100),
      reference,
      { version: "level" },
    );
    const [paths, base] = [simulateBorrowed(borrowed, options), simulate(reference, options)];
    const gaps = gapsAt(paths, base, { age: 75, year: 2030 });
    const [{ standardError }] = borrowedRows(borrowed);
    expectClose(mean(gaps), -0.2, { absolute: 0.1 * standardError });
    expectClose(Math.sqrt(variance(gaps)), standardError, { relative: 0.05 });
    expectClose(gapsAt(paths, base, { age: 90, year: 2024 }), gaps, { absolute: 1e-9 });
  });

  it.each(["level-slope", "period"])("keeps a %s gap level beyond its own ages", (version) => {
    const borrowed = borrow(
      atGap((x) => 0.01 * (x - 80), 1000),
      reference,
      { version },
    );
    const [own, base] = [simulateBorrowed(borrowed, { paths: 10 }), simulate(reference)];
    const gaps = [60, 70, 77, 84, 95].map(
      (x) => logit(own.rates, x, 2040) - logit(base.rates, x, 2040),
    );
    expectClose(gaps, [-0.1, -0.1, -0.03, 0.04, 0.04], { absolute: 1e-5 });
  });

  it("starts after its own data when the reference ends earlier or later", () => {
    const data = atGap(() => -0.2, 10_000);
    const earlier = fit(cbd(), nation, { ages: [60, 95], years: [1973, 2019] });
    const late = simulateBorrowed(borrow(data, earlier, { version: "level" }), options);
    const base = simulate(earlier, { ...options, horizon: 13 });
    expect([late.years[0], codes(late)]).toEqual([
      2023,
      ["years-outside-reference", "reference-ends-earlier"],
    ]);
    expect(variance(gapsAt(late, base, { age: 75, year: 2032 }))).toBeLessThan(0.02 ** 2);
    expectClose(logit(late.history, 75, 2021) - logit(base.rates, 75, 2021), -0.2, {
      absolute: 1e-5,
    });

    for (const version of ["level", "period"]) {
      const early = simulateBorrowed(borrow(data, reference, { years: [2008, 2018], version }), {
        ...options,
        paths: 20,
      });
      expect([early.years[0], codes(early)]).toEqual([2019, ["reference-ends-later"]]);
      const known = logit(reference.rates, 75, 2021) - 0.2;
      expectClose(logit(early.rates, 75, 2021), known, { absolute: 1e-5 });
      const drawn = readAll(early, [{ age: 75, year: 2021 }]).map(([m]) =>
        predictorFromRate("logit", m),
      );
      expectClose(mean(drawn), known, { absolute: 0.05 });
    }
  });

  it("projects every version to about the same rates, in any order of reading", () => {
    const large = fit(m7(), nation, { ages: [65, 89] });
    const cell = { age: 78, year: 2025 };
    const borrowed = borrowVersions.map((version) => borrow(scheme, large, { ...small, version }));
    const projections = borrowed.map((one) => projectBorrowed(one, { horizon: 3, paths: 40 }));
    const centre = valueAt(projections[0].rates, cell.age, cell.year);
    for (const { rates, lower, upper } of projections) {
      const [low, m, high] = [lower, rates, upper].map((one) => valueAt(one, cell.age, cell.year));
      expect(low < m && m < high).toBe(true);
      expectClose(m, centre, { relative: 0.2 });
    }
    const make = () => simulateBorrowed(borrowed[4], { horizon: 3, paths: 20 });
    const out = new Float64Array(1);
    make().reader([cell])(17, out);
    expect([...out]).toEqual(readAll(make(), [cell])[17]);
  });

  it("refuses the observed jump-off, and cells outside its grid", () => {
    const borrowed = borrow(scheme, reference);
    expect(() => simulateBorrowed(borrowed, { jumpOff: "observed" })).toThrow(/fitted rates/);
    expect(() => simulateBorrowed(reference)).toThrow(/from borrow/);
    expect(() => simulateBorrowed(borrowed).reader([{ age: 59, year: 2025 }])).toThrow(/59/);
  });
});
