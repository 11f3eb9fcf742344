import { mortalityData, qFromM, sequence, valueAt } from "@mort/core";
import { readMortality, readScale } from "@mort/data-hmd/node";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { expect, it } from "vitest";
import { smoothTrend } from "../src";

const [ages, years] = [sequence(60, 74), sequence(2005, 2021)];
const rate = (age, year) => 0.01 * Math.exp(0.1 * (age - 60) - 0.02 * (year - 2005));
const population = (size) =>
  mortalityData({
    ages,
    years,
    deaths: ages.map((age) =>
      years.map((year) => size * rate(age, year) * (year >= 2020 ? 1.2 : 1)),
    ),
    exposure: ages.map(() => years.map(() => size)),
  });

it("recovers a steady trend, and ends before years that are skipped", () => {
  const { rates, lastSettledYear, warnings } = smoothTrend(population(1e5), {
    skipYears: [2020, 2021],
  });
  expect([rates.years.at(-1), lastSettledYear, warnings]).toEqual([2019, 2017, []]);
  expectClose(
    rates.values[5],
    years.slice(0, -2).map((year) => rate(65, year)),
    { relative: 1e-6 },
  );
});

it("warns of few deaths, and refuses few years", () => {
  expect(smoothTrend(population(1000)).warnings.map(({ code }) => code)).toContain("thin-data");
  expect(() => smoothTrend(population(1e5), { years: [2005, 2010] })).toThrow(/at least 8/);
});

describeRealData("US males", () => {
  it("have much the past improvement that MP-2021 gives them", async () => {
    const { rates } = smoothTrend(await readMortality(realDataPath("hmd/USA"), { sex: "male" }));
    const published = await readScale(realDataPath("tables/scale-mp2021.csv"), { sex: "male" });
    const q = (age, year) => qFromM(valueAt(rates, age, year));
    const errors = sequence(50, 90).flatMap((age) =>
      sequence(1975, 2014).map(
        (year) => 1 - q(age, year) / q(age, year - 1) - published.rates[age - 20][year - 1951],
      ),
    );
    expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.003);
  });
});
