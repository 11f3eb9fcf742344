import {
  createSurface,
  InputError,
  mortalityData,
  selectData,
  selectSurface,
  sequence,
  sum,
} from "@mort/core";
import { groupAges } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { forecast, forecastFigures, planForecast } from "@mort/forecast";
import { lifeExpectancy } from "@mort/life-tables";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { beforeAll, describe, expect, it } from "vitest";
import { type Analysis, analyse, analysisRows, reportHtml, reportSummary } from "../src";
import {
  cautions,
  olderNation as nation,
  page,
  population,
  quick,
  trueRate,
  scheme as whole,
} from "./fixtures";

const scheme = selectData(whole, { years: [2011, 2022] });
const NAME = `<img src=x> & "Sons"`;

describe("a small scheme with a reference", { tags: "slow" }, () => {
  const steps = [];
  let analysis: Analysis;
  beforeAll(async () => {
    const named = mortalityData({ ...scheme, label: NAME });
    const reference = mortalityData({ ...nation, label: `</p><script>${NAME}` });
    analysis = await analyse(named, {
      ...quick,
      reference,
      seed: 7,
      onProgress: (step) => steps.push(step.done),
    });
  });

  it("gives the forecast's own figures, and the classical models beside them", () => {
    const { rows } = forecastFigures(forecast(scheme, { ...quick, reference: nation, seed: 7 }));
    expect(analysisRows(analysis)).toEqual(rows);
    expect(reportSummary(analysis).figures[1].value).toBe(rows[1].estimate.toFixed(2));
    expect(analysis.generations.find(({ year }) => year === 2023).estimate).toBe(rows[0].estimate);
    const m7 = forecast(scheme, {
      ...quick,
      reference: nation,
      model: "m7",
      periodProcess: "auto",
    });
    expectClose(
      analysis.classicalModels.find(({ model }) => model === "m7").figures.result.annuity,
      forecastFigures(m7).price.central,
      { relative: 1e-10 },
    );
    expect(analysis.alone.result).not.toBeNull();
    expect(steps).toEqual(sequence(0, 6));
  });

  it("is one page that needs nothing else, with every section, and keeps names as text", () => {
    const { source, document, text } = page(structuredClone(analysis), { command: "mort <b>" });
    expect([...document.querySelectorAll("section")].map(({ id }) => id).join()).toBe(
      "answer,reasons,data,projections,record,models,diagnostics,graduation,reference,settings",
    );
    expect(document.querySelectorAll("script, img, link, b, [src]").length).toBe(0);
    const skipped = [...document.querySelectorAll(".not-run")].map((one) => one.textContent);
    expect(skipped).toEqual([expect.stringContaining("at least 21 years")]);
    expect(source).not.toMatch(/href="[^#]|url\(|NaN|undefined|null|\[object/);
    expect([text("h1"), text("pre")]).toEqual([NAME, "mort <b>"]);
    expect(text("#answer")).toContain("These data are synthetic");
    expect(document.querySelectorAll("#answer figure")).toHaveLength(1);
    expect(text("#settings")).toContain("Seed7");
  });
});

describe("a population's own record", { tags: "slow" }, () => {
  const change = (factor) => (_, year) => (year > 2014 ? factor : 1);
  const recordOf = async (data) => (await analyse(data, quick)).trackRecord.result;

  it("sees nothing after each origin, and shows a miss as a miss", async () => {
    const steady = population({ lives: 20_000 });
    const [first, second] = [
      await recordOf(steady),
      await recordOf(
        mortalityData({
          ...steady,
          deaths: steady.deaths.map((row) =>
            row.map((count, i) => count * change(1.3)(0, 2000 + i)),
          ),
        }),
      ),
    ];
    expect(first.forecasts.map(({ origin }) => origin)).toEqual([2014, 2009, 2004]);
    const [before, after] = [first, second].map(({ forecasts }) => forecasts[0].deaths);
    const later = selectData(steady, { ages: [65, 89], years: [2015, 2019] });
    expect(before.observed).toBe(sum(later.deaths.flat()));
    expect(after.estimate).toBe(before.estimate);
    expect([before.lower < before.observed, before.observed < before.upper]).toEqual([true, true]);
    expect(after.observed).toBeGreaterThan(after.upper);
  });

  it("forecasts the deaths that a fit with the children would", async () => {
    const all = population({ lives: 20_000, ages: [0, 90], years: [2008, 2019] });
    const { rates } = forecast(all, { years: [2008, 2014], horizon: 5, paths: 1 });
    const later = selectSurface(rates, { ages: [65, 89] });
    const { deaths } = (await recordOf(all)).forecasts[0];
    expectClose(deaths.estimate, 20_000 * sum(later.values.flat()), { relative: 0.005 });
  });

  it("is the same for ages in groups", async () => {
    const single = population({ lives: 20_000, ages: [60, 89] });
    const { deaths } = (await recordOf(groupAges(single, { width: 5 }))).forecasts[0];
    const truth = sequence(65, 89).flatMap((age) =>
      sequence(2015, 2019).map((year) => 20_000 * trueRate(age, year)),
    );
    expectClose(deaths.estimate, sum(truth), { relative: 0.02 });
  });
});

describe("the choices suit the data", { tags: "slow" }, () => {
  it("covers the true life expectancy, and borrows nothing when told not to", async () => {
    const large = population({ lives: 20_000 });
    const analysis = await analyse(large, { ...quick, reference: nation, borrow: false });
    const grid = { ages: large.ages, years: sequence(2020, 2075) };
    const truth = createSurface("m", grid, (row, column) => trueRate(60 + row, 2020 + column));
    const { ex } = lifeExpectancy(truth, { age: 65, cohort: 1955 });
    const { lower, upper } = analysis.headline.result.lifeExpectancy;
    expect([lower < ex, ex < upper]).toEqual([true, true]);
    expect(analysisRows(analysis)).toEqual(forecastFigures(forecast(large, quick)).rows);
    expect(reportSummary(analysis).method.join()).toContain("Nothing is borrowed");
    expect(cautions(analysis)).toContain("data up to 2019");
  });

  it("forecasts from a few years of data, and says where the pace comes from", async () => {
    const analysis = await analyse(population({ lives: 300, years: [2017, 2019] }), quick);
    expect(analysisRows(analysis)[0].projected).toBe(true);
    expect(cautions(analysis)).toContain("that of rich countries");
    expect(page(analysis).text("#record .not-run")).toContain("5 years ago");
  });

  it("uses a fit as it stands, and refuses to change it", async () => {
    const plan = planForecast(scheme, { model: "m5", skipYears: [2015] });
    const analysis = await analyse(plan.fit, quick);
    expect(analysisRows(analysis)).toEqual(forecastFigures(forecast(plan.fit, quick)).rows);
    expect([analysis.basis.result.type, analysis.scope.skipYears]).toEqual(["own", [2015]]);
    expect(reportSummary(analysis).method[0]).toMatch(
      /as it was saved.*not for error in the trend/,
    );
    await expect(analyse(plan, { model: "m7" })).rejects.toThrow(InputError);
  });

  it("says on its first page that a reference would not serve", async () => {
    const reference = population({ lives: 5000, years: [1950, 1970] });
    const analysis = await analyse(scheme, { ...quick, reference });
    expect(analysis.forecast.result.isBorrowed).toBe(false);
    expect(page(analysis).text("#answer")).toContain("The reference could not be used");
  });

  it("borrows for grouped ages, and says nothing of years that it skipped on purpose", async () => {
    const grouped = groupAges(selectData(scheme, { ages: [60, 89], years: [2016, 2022] }), {
      width: 5,
    });
    const analysis = await analyse(grouped, {
      ...quick,
      model: "m5",
      reference: nation,
      skipYears: [2020],
    });
    expect(analysis.basis.result).toMatchObject({ type: "borrowed", referenceSkipYears: [2020] });
    expect(analysis.warnings.map(({ code }) => code)).not.toContain("cells-outside-reference");
    expect(cautions(analysis)).toMatch(/2020 is left out, as was asked.*ages are grouped/s);
  });

  it.each([
    ["no old ages", { lives: 5000, ages: [30, 45], years: [2008, 2019] }, /stop at age 45/],
    ["one cell", { lives: 5000, ages: [70, 70], years: [2019, 2019] }, /./],
  ])("explains why %s give no figures, and shows the rest", async (_, settings, reason) => {
    const analysis = await analyse(population(settings), quick);
    const { source, text } = page(analysis);
    expect(analysisRows(analysis)).toEqual([]);
    expect(text("#answer")).toMatch(/give no life expectancy/);
    expect(analysis.headline.reason).toMatch(reason);
    expect(text("#data")).toContain("Cells");
    expect(source).not.toMatch(/NaN|undefined|null|Infinity/);
  });

  it("shows a warning of the data once, though every step passes it on", async () => {
    const warnings = [{ code: "odd", message: "Something is odd." }];
    const analysis = await analyse(
      population({ lives: 300, years: [2016, 2019], warnings }),
      quick,
    );
    expect(page(analysis).source.match(/Something is odd/g)).toHaveLength(1);
  });

  it("says when the valued ages come from the reference", async () => {
    const young = population({ lives: 5000, ages: [50, 60], years: [2016, 2019] });
    const analysis = await analyse(young, { ...quick, reference: nation });
    expect(cautions(analysis)).toContain("Rates above age 60 come from the reference");
  });

  it("warns of exposures in the wrong unit", async () => {
    const analysis = await analyse(
      population({ lives: 5000, years: [2018, 2019], factor: () => 1 / 12 }),
      quick,
    );
    expect(cautions(analysis)).toContain("right columns and units");
  });
});

describe("bad input", () => {
  it.each([
    { interest: 2 },
    { level: 90 },
    { age: 40 },
    { ages: [50, 89] },
    { skipYears: [1900] },
    { model: "m9" },
    { borrow: true },
    { model: "m5", longTermRate: 0.01 },
    { longTermRate: 15 },
    { reference: "national.csv" },
    { referense: nation },
  ])("is refused, and not reported as a step that could not run: %#", async (options) => {
    await expect(analyse(scheme, options)).rejects.toThrow(InputError);
  });

  it("stops on a signal, and refuses what is not an analysis", async () => {
    await expect(analyse(scheme, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
    expect(() => reportHtml(scheme)).toThrow(InputError);
  });
});

describeRealData("national data", () => {
  it("leaves Norway's 2022 out of the classical models, and doubts one whose mortality would rise", {
    tags: "slow",
  }, async () => {
    const norway = await readMortality(realDataPath("hmd/NOR"), { sex: "male" });
    const analysis = await analyse(norway, { ...quick, ages: [55, 95] });
    expect(analysis.classicalScope.skipYears).toEqual([2022]);
    expect(analysis.models.result.passedOver[0]).toMatchObject({
      model: "m6",
      reason: expect.stringContaining("rises"),
    });
    const observed = lifeExpectancy(norway, { age: 65, year: 2023 }).ex;
    expect(analysis.headline.result.lifeExpectancy.estimate).toBeGreaterThan(observed);
    expectClose(analysis.headline.result.noImprovement.lifeExpectancy, observed, { absolute: 0.3 });
  });
});
