import { annuity, price } from "@mort/annuities";
import { type MortalityData, selectData, valueAt } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { beforeAll, expect, it } from "vitest";
import { fitGp, type GpFit, simulateGp } from "../src";
import { grouped } from "./populations";

const priceAt65 = (fitted, year) =>
  price(annuity({ age: 65 }), simulateGp(fitted, { horizon: 60, paths: 2 }).rates, {
    interest: 0.02,
    year,
    basis: "cohort",
  });

describeRealData("the males of the United Kingdom", () => {
  let data: MortalityData;
  let before: GpFit;
  const upTo = (year, ages = undefined) => selectData(data, { ages, years: [year - 49, year] });
  beforeAll(async () => {
    data = await readMortality(realDataPath("hmd/GBR_NP"), { sex: "male" });
    before = fitGp(upTo(2019));
  });

  it.each([
    [2020, 0.015],
    [2022, 0.04],
  ])(
    "with the pandemic to %i, have their annuity moved by under %f",
    { tags: "slow" },
    (year, relative) => {
      const fitted = fitGp(upTo(year));
      expect(fitted.converged).toBe(true);
      expect(fitted.shocks.find((shock) => shock.year === 2020).excess).toBeGreaterThan(0.1);
      expectClose(priceAt65(fitted, 2023).central, priceAt65(before, 2023).central, { relative });
    },
  );

  it("have nearly the same annuity from every age as from ages 55-90", () => {
    expectClose(
      priceAt65(fitGp(upTo(2019, [55, 90])), 2023).central,
      priceAt65(before, 2023).central,
      { relative: 0.01 },
    );
  });

  it("have nearly the same annuity from five-year groups that end at 85+", () => {
    const ages = [50, 55, 60, 65, 70, 75, 80, 85];
    const fitted = fitGp(grouped(upTo(2019, [50, 110]), { ages, openAge: true }));
    expect(simulateGp(fitted, { horizon: 1 })).toMatchObject({ openAge: false, ages: { 49: 99 } });
    expectClose(priceAt65(fitted, 2023).central, priceAt65(before, 2023).central, {
      relative: 0.015,
    });
  });

  it("have rates 120 years on that still fall through childhood and rise to old age", () => {
    const { rates } = simulateGp(before, { horizon: 120 });
    const last = [10, 30, 50, 70, 90, 100, 110].map((age) => valueAt(rates, age, 2139));
    expect(last).toEqual(last.toSorted((a, b) => a - b));
    expect(valueAt(rates, 0, 2139)).toBeGreaterThan(5 * last[0]);
    expect(last.at(-1)).toBeGreaterThan(0.3);
    expect(last.at(-1)).toBeLessThan(1.5);
  });
});

describeRealData("every age of the males of Norway", () => {
  it("is fitted through a war", { tags: "slow" }, async () => {
    const data = await readMortality(realDataPath("hmd/NOR"), { sex: "male" });
    expect(fitGp(selectData(data, { years: [1930, 1969] })).converged).toBe(true);
  });
});
