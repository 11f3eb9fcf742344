import { annuity, price } from "@mort/annuities";
import { readMortality } from "@mort/data-hmd/node";
import { fit } from "@mort/fitting";
import { cbd, defineModel, piecewiseCbd } from "@mort/models";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { forecast, project } from "../src";
import { codeOf, codes, population, warning, withWalk } from "./fixtures";

const factor = withWalk(1, [1995, 2019], 0.01);
const large = population({ lives: 1e6, factor });
const quick = { model: "m5", paths: 100 };

describe("the start of a projection", () => {
  it("is not doubted where the model is true, at any size", () => {
    for (const lives of [30, 1e3, 1e6]) {
      expect(codes(forecast(population({ lives, factor }), quick))).not.toContain(
        "start-misses-data",
      );
    }
  });

  it("is doubted at the ages that the model misses, by as much as it does", () => {
    const humped = population({
      lives: 1e6,
      ages: [50, 94],
      factor: (age) => (age >= 65 && age < 75 ? 1.2 : 1),
    });
    const paths = forecast(humped, { ...quick, periodProcess: "random-walk" });
    expect(warning(paths, "start-misses-data").ages).toContain(70);
    const band = paths.start.find(({ ages }) => ages[0] === 65);
    const total = (values) => values.slice(15, 25).reduce((sum, row) => sum + row[23], 0);
    expectClose(band.gap, (1e6 * total(paths.history.values)) / total(humped.deaths) - 1, {
      absolute: 0.005,
    });
  });
});

describe("a trend", () => {
  it("that leaves its past is doubted in a model with no cohort effect too", () => {
    expect(codes(forecast(large, { ...quick, drift: [0, 0] }))).toContain("trend-break");
    expect(codes(forecast(large, quick))).not.toContain("trend-break");
  });

  it("that is absurd is refused unless forced, and shown by project", () => {
    const absurd = { ...quick, drift: [0.15, 0] };
    expect(codeOf(() => forecast(large, absurd))).toBe("absurd-projection");
    expect(codes(forecast(large, { ...absurd, force: true }))[0]).toBe("absurd-projection");
    expect(codes(project(large, absurd))).toContain("absurd-projection");
  });

  it("that cannot place life expectancy says so", () => {
    const wild = {
      ...quick,
      covariance: [
        [0.2, 0],
        [0, 1e-6],
      ],
    };
    expect(codes(forecast(large, wild))).toContain("trend-too-uncertain");
  });
});

describe("options that would change nothing", () => {
  it("are reported for a cohort effect that the model lacks", () => {
    expect(codes(forecast(large, { ...quick, cohortOrder: [1, 0, 0] }))).toContain(
      "no-cohort-effect",
    );
    expect(codes(forecast(large, { ...quick, model: "m6", cohortOrder: [1, 0, 0] }))).not.toContain(
      "no-cohort-effect",
    );
  });

  it("are refused otherwise", () => {
    expect(codeOf(() => forecast(large, { ...quick, longTermRate: 0.01 }))).toBe("not-applicable");
    expect(codeOf(() => forecast(large, { ...quick, borrow: "level" }))).toBe("invalid-option");
    expect(codeOf(() => forecast(fit(cbd(), large), { ages: [60, 70] }))).toBe("invalid-option");
    expect(codeOf(() => forecast(large, { modle: "m5" }))).toBe("unknown-option");
  });
});

it("a piecewise model projects the same under any name", () => {
  const model = piecewiseCbd({ kinks: [1930] });
  const [named, renamed] = [model, defineModel({ ...model, name: "mine" })].map((one) =>
    forecast(large, { model: one, paths: 100, horizon: 10 }),
  );
  expect(renamed.rates).toEqual(named.rates);
});

describeRealData("for men in England and Wales", () => {
  const read = () => readMortality(realDataPath("hmd/GBRTENW"), { sex: "male" });
  const cells = { ages: [55, 89], years: [1967, 2016], paths: 500 };

  it("an automatic ARIMA order keeps the drift", async () => {
    const data = await read();
    const [walk, arima] = ["random-walk", "arima"].map((periodProcess) =>
      forecast(data, { ...cells, model: "m5", periodProcess }),
    );
    expect(arima.period.arima.map(({ order }) => order[1])).not.toContain(2);
    const [one, other] = [walk, arima].map(
      (paths) => price(annuity({ age: 65 }), paths, { interest: 0.02 }).mean,
    );
    expectClose(other, one, { relative: 0.03 });
  });

  it("the default prices their file to age 100 without a warning of the closure", async () => {
    const data = await readMortality(realDataPath("csv/ew-male-1961-2011.csv"));
    const priced = price(annuity({ age: 65 }), forecast(data), { interest: 0.02 });
    expect(codes(priced)).not.toContain("closure-bounded");
  });

  it("M8's runaway projection is refused", async () => {
    const data = await read();
    expect(codeOf(() => forecast(data, { ...cells, model: "m8" }))).toBe("absurd-projection");
  });

  it("a trend from 1841 starts far from the latest rates, and says so", async () => {
    const paths = forecast(await read(), {
      model: "m1",
      ages: [0, 100],
      years: [1841, 2016],
      paths: 100,
    });
    expect(warning(paths, "start-misses-data").message).toMatch(/\d\d% above them at ages 65-74/);
  });
});
