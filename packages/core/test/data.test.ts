import { describe, expect, it } from "vitest";
import {
  centralExposure,
  convertRates,
  createGrid,
  crudeRates,
  InputError,
  initialExposure,
  mortalityData,
  selectData,
  valueAt,
} from "../src";

const input = {
  ages: [60, 61, 62],
  years: [2000, 2001],
  deaths: [
    [10, 12],
    [null, 20],
    [0, 1],
  ],
  exposure: [
    [1000, 1200],
    [900, 800],
    [0, 0],
  ],
};

describe("mortality data", () => {
  it("reports unusable cells, and only those in a selection", () => {
    const data = mortalityData(input);
    expect(data.warnings.map(({ code }) => code)).toEqual([
      "missing-cells",
      "zero-exposure",
      "deaths-without-exposure",
    ]);
    expect(data.warnings[0].message).toContain("age 61 in 2000");
    expect(selectData(data, { ages: [60, 61], years: [2001, 2001] }).warnings).toEqual([]);
  });

  it.each([-1, Number.NaN, Infinity, undefined, "3"])("names a cell that holds %s", (bad) => {
    const deaths = [
      [1, 1],
      [1, bad],
      [1, 1],
    ];
    expect(() => mortalityData({ ...input, deaths })).toThrow(/age 61 in 2001/);
  });

  it("names the range available", () => {
    const data = mortalityData(input);
    expect(() => selectData(data, { ages: [50, 61] })).toThrow(/available are 60-62/);
    expect(() => selectData(data, { years: [2001, 2002] })).toThrow(/available are 2000-2001/);
    expect(() => selectData(data, { ages: [62, 60] })).toThrow(InputError);
  });

  it("is frozen, and leaves its input alone", () => {
    expect(Object.isFrozen(mortalityData(input).deaths[0])).toBe(true);
    expect(Object.isFrozen(input.deaths[0])).toBe(false);
  });

  it("converts between central and initial exposure", () => {
    const exposure = initialExposure(mortalityData(input));
    expect(exposure[0]).toEqual([1005, 1206]);
    const initial = mortalityData({ ...input, exposure, exposureType: "initial" });
    expect(centralExposure(initial)[0]).toEqual([1000, 1200]);
  });

  it("gives rates by real age and year, as m or q", () => {
    const rates = crudeRates(mortalityData(input));
    expect(valueAt(rates, 61, 2001)).toBe(0.025);
    expect(valueAt(rates, 62, 2001)).toBeNull();
    expect(valueAt(convertRates(rates, "q"), 61, 2001)).toBeCloseTo(1 - Math.exp(-0.025), 15);
  });
});

describe("grids", () => {
  it("refuses to cut through a group", () => {
    const data = mortalityData({ ...input, ages: [60, 65, 70] });
    expect(selectData(data, { ages: [60, 69] }).ages).toEqual([60, 65]);
    expect(() => selectData(data, { ages: [62, 69] })).toThrow(/cut through a group/);
  });

  it("refuses disorder, gaps and absurd spans", () => {
    expect(() => createGrid({ ages: [2, 1], years: [2000] })).toThrow(/ascend/);
    expect(() => createGrid({ ages: [1, 3], ageWidths: [1, 1], years: [2000] })).toThrow(/gap/);
    expect(() => createGrid({ ages: [1], years: [1, 99999999] })).toThrow(/limits/);
  });
});

describe("a cell with more deaths than exposure", () => {
  const withCell = (deaths, exposure, age = 70) =>
    mortalityData({
      ages: [age],
      years: [2010, 2011],
      deaths: [[40, deaths]],
      exposure: [[2000, exposure]],
    });

  it.each([
    [4479, 213.455],
    [105, 100],
    [2, 0.03],
  ])("is named, for %d deaths on %d years, until a selection leaves it out", (deaths, exposure) => {
    const data = withCell(deaths, exposure);
    expect(selectData(data, { years: [2011, 2011] }).warnings).toEqual([
      {
        code: "implausible-cells",
        ages: [70],
        years: [2011],
        message: expect.stringContaining("age 70 in 2011"),
      },
    ]);
    expect(selectData(data, { years: [2010, 2010] }).warnings).toEqual([]);
  });

  it("is ordinary among a few lives, and at the oldest ages", () => {
    for (const data of [
      withCell(1, 0.4),
      withCell(1, 0.02),
      withCell(3, 1.2),
      withCell(9, 6, 105),
    ]) {
      expect(data.warnings).toEqual([]);
    }
  });
});
