import { annuity, price } from "@mort/annuities";
import { selectData } from "@mort/core";
import { parameterRows } from "@mort/fitting";
import { forecast, forecastFigures } from "@mort/forecast";
import { simulateBorrowed } from "@mort/multi-population";
import { simulate } from "@mort/projection";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { type Analysis, analyse, analysisRows } from "../src";
import { olderNation, page, population, quick, scheme as whole } from "./fixtures";

const scheme = selectData(whole, { years: [2011, 2022] });
const reference = selectData(olderNation, { years: [2003, 2022] });
const short = population({ lives: 300, years: [2017, 2019] });

/** Written for 0.1.0. It checks for null only where that release could give one beside a headline. */
function releasedProgram({ basis, headline, rivals, reasons, alone }: Analysis) {
  const { type, fit, processes, referenceChoice } = basis.result;
  const { central, withImprovement } = headline.result;
  const common = {
    type,
    model: fit.model.name,
    warnings: fit.warnings.map(({ code }) => code),
    modelRisk: rivals.map(({ figures }) => figures.result.annuity / central.annuity - 1),
    unborrowed: type !== "borrowed" && reasons.borrowed.trim(),
  };
  if (type === "fixed") {
    const leftOut = withImprovement.annuity - central.annuity;
    return { ...common, leftOut, why: reasons.own.trim(), terms: parameterRows(fit).length };
  }
  const project = type === "own" ? simulate : simulateBorrowed;
  const paths = project(fit, { horizon: 60, paths: 100, periodProcess: processes.period.process });
  return {
    ...common,
    annuity: price(annuity({ age: 65 }), paths, { interest: 0.02 }).central,
    ...(type === "borrowed" && {
      trend: referenceChoice.fit.model.name,
      alone: alone.result.annuity.estimate,
    }),
  };
}

describe("a program written for 0.1.0", () => {
  it.each([
    ["a large population", population({ lives: 20_000 }), {}, "own"],
    ["a scheme alone", whole, {}, "own"],
    ["a scheme with a reference", scheme, { reference }, "borrowed"],
  ])(
    "finds the best classical model of %s, marked as not the headline's",
    { tags: "slow" },
    async (_, data, options, type) => {
      const analysis = await analyse(data, { ...quick, ...options });
      const read = releasedProgram(analysis);
      const [best] = analysis.rivals;
      expect(analysis.forecast.result.plan.fit.model.name).toBe("gp");
      expect([read.type, analysis.basis.result.isHeadline]).toEqual([type, false]);
      expect(read.model.split(" ")[0]).toBe(best.model);
      expect(read.warnings).toContain("not-the-headline");
      expectClose(read.annuity, best.figures.result.annuity, { relative: 1e-10 });
      expect(analysis.rivals.length).toBeLessThanOrEqual(2);
      expect(analysis.rivals.filter(({ doubt }) => doubt)).toEqual([]);
      expect(page(analysis).text("#models")).not.toContain("The model behind the figures");
    },
  );

  it.each([
    ["three years", short],
    ["a handful of deaths", population({ lives: 0.3 })],
  ])("finds a fixed basis for %s, and no improvement left out of the headline", async (_, data) => {
    const analysis = await analyse(data, quick);
    const read = releasedProgram(analysis);
    expect(read).toMatchObject({
      type: "fixed",
      model: "line",
      terms: 2,
      leftOut: 0,
      modelRisk: [],
    });
    expect(read.why).toContain("classical model");
    expect(read.warnings).toContain("not-the-headline");
    expect(analysisRows(analysis)).toEqual(forecastFigures(forecast(data, quick)).rows);
  });

  it("finds the headline's own model where it names one", async () => {
    const analysis = await analyse(population({ lives: 20_000, years: [2008, 2019] }), {
      ...quick,
      model: "m5",
    });
    const read = releasedProgram(analysis);
    expect([read.model, analysis.basis.result.isHeadline]).toEqual(["m5", true]);
    expect(read.warnings).not.toContain("not-the-headline");
    expectClose(read.annuity, analysis.headline.result.central.annuity, { relative: 1e-10 });
  });

  it("gets figures where the model that it names gives none, and the first page says whose", async () => {
    const analysis = await analyse(short, { ...quick, model: "m5" });
    expect(releasedProgram(analysis).type).toBe("fixed");
    expect(analysisRows(analysis)).toEqual(forecastFigures(forecast(short, quick)).rows);
    expect(page(analysis).text("#answer")).toMatch(/m5 was asked for.*rest on gp/);
  });
});
