import { annuity, price, sensitivities } from "@mort/annuities";
import { mean, selectData } from "@mort/core";
import { syntheticNational, syntheticScheme, syntheticTable } from "@mort/data-hmd";
import { forecast, planLiLee } from "@mort/forecast";
import { adjustRates, tableRates } from "@mort/life-tables";
import { cbd } from "@mort/models";
import { expectClose } from "@mort/testing";
import { longTermRates, oneYearRisk, oneYearRows } from "@mort/valuation";
import { describe, expect, it } from "vitest";

const cut = (data) =>
  selectData(data, { ages: [65, 89], years: [data.years.at(-20), data.years.at(-1)] });
const [nation, scheme] = [cut(syntheticNational()), cut(syntheticScheme())];
const interest = 0.03;
const members = [{ age: 70, sex: "male", pension: 1 }];
const classical = forecast(nation, { model: cbd(), paths: 1000 });
const gp = forecast(nation, { paths: 2 });
const table = syntheticTable({ sex: "male" });
const riskOn = (male, options) =>
  oneYearRisk(members, { male }, { interest, refits: 20, workers: 1, ...options });

describe("the one-year view", { tags: "slow" }, () => {
  it("moves a random walk by next year's step, and by its share of the new drift", async () => {
    // With n years of data, a surprise e moves year h of the projection by e (1 + (h - 1) / n).
    const oneStep = {
      ...classical,
      reader: (cells) => {
        const first = classical.years[0];
        const read = classical.reader(cells.map(({ age }) => ({ age, year: first })));
        const central = (age, year) => classical.rates.values[age - 65][year - first];
        return (path, out) => {
          read(path, out);
          for (const [i, { age, year }] of cells.entries()) {
            out[i] =
              central(age, year) * (out[i] / central(age, first)) ** (1 + (year - first) / 20);
          }
        };
      },
    };
    const { values } = price(annuity({ age: 70 }), oneStep, { interest, keepValues: true });
    const same = values.slice(0, 60);
    const sd = Math.sqrt((mean(same.map((value) => (value - mean(same)) ** 2)) * 60) / 59);
    const risk = await riskOn(classical, { refits: 60 });
    expectClose(risk.sd, sd, { relative: 0.1 });
    expectClose(risk.mean, mean(same), { absolute: 0.1 * sd });
    expect(oneYearRows(risk)).toContainEqual({
      statistic: "capital",
      probability: 0.995,
      value: risk.oneIn200 / risk.mean - 1,
    });
  });

  it("does not depend on the number of workers", async () => {
    expect(await riskOn(classical, { workers: 2 })).toEqual(await riskOn(classical));
  });

  it("refits the reference, so that a small scheme has about the nation's risk", async () => {
    const borrowed = await riskOn(forecast(scheme, { reference: nation, model: cbd(), paths: 2 }));
    const national = await riskOn(classical);
    expect(borrowed.ofReference).toBe(true);
    expectClose(borrowed.sd / borrowed.mean, national.sd / national.mean, { relative: 0.25 });
  });

  it.each([
    ["gp", () => gp],
    ["gp with a reference", () => forecast(scheme, { reference: nation, paths: 2 })],
    [
      "Li-Lee",
      () =>
        forecast(planLiLee([nation, { ...nation, label: "Twin" }], {}), {
          population: 0,
          paths: 2,
        }),
    ],
    [
      "a table that a forecast improves",
      () =>
        adjustRates(tableRates(table, { baseYear: 2015, improvement: classical }), { force: 0.9 }),
    ],
  ])("of %s is centred on today's value", async (_, source) => {
    const { mean: after, central, sd } = await riskOn(source());
    expect(sd / central).toBeGreaterThan(0.001);
    expect(sd / central).toBeLessThan(0.03);
    expectClose(after, central, { absolute: sd });
  });

  it("says why a table with a fixed scale has none", async () => {
    const risk = await riskOn(tableRates(table, { baseYear: 2015, improvement: 0.01 }), {
      year: 2025,
    });
    expect([risk.measured, risk.reason, oneYearRows(risk)]).toEqual([
      false,
      expect.stringMatching(/no model to refit/),
      [],
    ]);
  });
});

describe("the long-term rate", () => {
  const rowsOn = async (male) => {
    const { rows } = await sensitivities(
      members,
      { male },
      { interest, withLongTermRate: longTermRates({ male }) },
    );
    return rows.filter(({ assumption }) => assumption === "long-term-rate");
  };

  it("of gp moves as the forecast's own option does, also under an adjustment", async () => {
    const on = (longTermRate) => adjustRates(forecast(gp, { longTermRate }), { force: 0.9 });
    const [higher, lower] = await rowsOn(on(0.015));
    const expected = [0.02, 0.01].map(
      (rate) => price(annuity({ age: 70 }), on(rate), { interest }).central,
    );
    expectClose([higher.value, lower.value], expected, { relative: 1e-9 });
  });

  it("of gp moves nothing else where no rate was set, so that changes add up", () => {
    const moved = (male, change) => longTermRates({ male })("male", change);
    const valueOn = (male) => price(annuity({ age: 66 }), male, { interest }).central;
    expectClose(
      [moved(gp, 0), moved(moved(gp, 0.005), -0.005)].map(valueOn),
      [gp, gp].map(valueOn),
      {
        relative: 1e-12,
      },
    );
    const [gain, loss] = [0.005, -0.005].map((step) => valueOn(moved(gp, step)) - valueOn(gp));
    expect(gain).toBeGreaterThan(0);
    expectClose(-loss, gain, { relative: 0.1 });
  });

  it("of a classical model has no figure", async () => {
    expect((await rowsOn(classical)).map(({ value }) => value)).toEqual([null, null]);
  });
});
