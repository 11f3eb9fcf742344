import { mortalityData, sum } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { smr } from "@mort/graduation";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { analyse, reportSummary } from "../src";
import { cautions, page, population, quick } from "./fixtures";

function scaled(data, shares) {
  const deaths = data.deaths.map((row) =>
    row.map((count, i) => count * (shares[data.years[i]] ?? 1)),
  );
  return mortalityData({ ...data, deaths });
}

const annuityOf = (analysis) => analysis.headline.result.annuity.estimate;

describe("a year of unreported deaths", { tags: "slow" }, () => {
  const short = population({ lives: 1000, years: [2014, 2019] });
  const reference = population({ lives: 50_000, years: [2005, 2019] });

  it.each([2018, 2019])("is left out of the figures, with a caution: %i", async (year) => {
    const analysis = await analyse(scaled(short, { [year]: 0 }), quick);
    const skipped = await analyse(short, { ...quick, skipYears: [year] });
    expect(annuityOf(analysis)).toBe(annuityOf(skipped));
    expect(cautions(analysis)).toContain(`${year} is left out of the data: no deaths`);
  });

  it.each([
    ["data", scaled(short, { 2018: 0 }), reference],
    ["reference", short, scaled(reference, { 2018: 0.02 })],
  ])("in the %s is left out of the comparison", async (name, data, other) => {
    const analysis = await analyse(data, { ...quick, reference: other });
    const { byYear } = smr(short, { reference });
    const rest = (count) => sum(byYear.map((one) => (one.year === 2018 ? 0 : one[count])));
    expectClose(analysis.reference.smr.result.smr, rest("actual") / rest("expected"), {
      relative: 1e-12,
    });
    expect(reportSummary(analysis).information.join()).toMatch(/share, leaving out 2018/);
    expect(cautions(analysis)).toContain(`2018 is left out of the ${name}`);
  });

  it("is named, and kept, if only some are missing", async () => {
    const analysis = await analyse(scaled(short, { 2016: 0.6 }), quick);
    expect(cautions(analysis)).toContain("2016 has so few deaths");
  });
});

describe("the pandemic", { tags: "slow" }, () => {
  const large = population({ lives: 20_000, years: [2000, 2021] });

  it("still calls for care over a year that is kept when another is skipped", async () => {
    const analysis = await analyse(scaled(large, { 2020: 1.2, 2021: 1.2 }), {
      ...quick,
      model: "m5",
      skipYears: [2020],
    });
    expect(cautions(analysis)).toMatch(/2020 is left out, as was asked.* 2021 is included, though/);
  });

  it("is kept by gp as a shock, and left out of the classical models", async () => {
    const analysis = await analyse(scaled(large, { 2020: 1.2 }), quick);
    expect([analysis.scope.skipYears, analysis.classicalScope.skipYears]).toEqual([[], [2020]]);
    expect(cautions(analysis)).toMatch(/above the trend in 2020.*shock that fades/);
  });

  it("is not blamed for an unreported year", async () => {
    const text = cautions(await analyse(scaled(large, { 2021: 0 }), quick));
    expect(text).toContain("2021 is left out of the data");
    expect(text).not.toContain("pandemic");
  });
});

it("cautions against a reference that stops inside the data's open group", async () => {
  const settings = { lives: 1000, years: [2017, 2019] };
  const analysis = await analyse(population({ ...settings, openAge: true }), {
    ...quick,
    ages: [60, 90],
    reference: population({ ...settings, ages: [60, 92] }),
  });
  expect(cautions(analysis)).toContain("the reference stops at age 92");
});

it("words each of the projection's warnings about its trend once", { tags: "slow" }, async () => {
  const analysis = await analyse(population({ lives: 20_000 }), { ...quick, model: "m5" });
  const warnings = [
    { code: "trend-break", message: "At age 77 it turns." },
    { code: "start-misses-data", message: "It starts too low." },
    { code: "long-history", message: "Too many years." },
  ];
  const { source, text } = page({ ...analysis, warnings });
  expect(text("#answer")).toMatch(/Do not rely on this projection alone. At age 77/);
  expect(text("#reasons")).toMatch(/starts too low.*average over 2000.2019/s);
  expect(source.match(/At age 77|starts too low|Too many years/g)).toHaveLength(2);
});

describeRealData("women in England and Wales under M7", () => {
  it("get one caution about the trend, and no warning twice", { tags: "slow" }, async () => {
    const women = await readMortality(realDataPath("hmd/GBRTENW"), { sex: "female" });
    const analysis = await analyse(women, { paths: 100, model: "m7", years: [1967, 2016] });
    const codes = analysis.warnings.map(({ code }) => code);
    expect(codes).toContain("trend-break");
    expect(codes).toEqual([...new Set(codes)]);
    expect(cautions(analysis).match(/rises/g)).toHaveLength(1);
    expect(page(analysis).text("#projections")).not.toContain("but the projected rate");
  });
});
