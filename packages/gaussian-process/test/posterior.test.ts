import { mean, mortalityData, sum, valueAt, variance } from "@mort/core";
import { expectClose } from "@mort/testing";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { fitGp, scorePrior, simulateGp } from "../src";
import { posteriorOf } from "../src/estimation/posterior";
import { designOf } from "../src/fit";
import { scenarioCount, scenarioScales } from "../src/paths/scenarios";
import { logMarginal } from "../src/state-space/filter";
import { leverage } from "../src/summary/goodness";
import { densePrior } from "./dense";
import { logRatesAt, population } from "./populations";

const nation = population({ ages: [62, 71], years: [2001, 2011] });
const whole = population({ ages: [66, 73], years: [2006, 2012], lives: 80, seed: 2 });
const scheme = mortalityData({
  ...whole,
  deaths: whole.deaths.with(2, whole.deaths[2].with(3, null)),
});

/** Conditions the dense prior on the working values, with one Cholesky factor of all the cells. */
function condition(fitted) {
  const design = designOf(fitted);
  const prior = densePrior(design.space, fitted.estimates);
  const cells = design.cells.flatMap(({ block, row, column, deaths, exposure }, i) => {
    if (exposure === 0) return [];
    const { ages, years } = design.sources[block];
    const { dispersion, scatter } = fitted.estimates.sources[block];
    const logRate = fitted.estimates.logRates[i];
    const expected = exposure * Math.exp(logRate);
    const working = logRate + (deaths - expected) / expected;
    const noise = dispersion / expected + scatter ** 2;
    return { block, age: ages[row], year: years[column], logRate, working, noise };
  });
  const factor = new CholeskyDecomposition(
    cells.reduce(
      (matrix, a, i) => {
        for (const [j, b] of cells.slice(0, i + 1).entries()) {
          const entry = prior.covariance(a, b) + (i === j ? a.noise : 0);
          matrix.set(i, j, entry).set(j, i, entry);
        }
        return matrix;
      },
      Matrix.zeros(cells.length, cells.length),
    ),
  );
  const inverse = factor.solve(Matrix.eye(cells.length));
  const errors = Matrix.columnVector(cells.map((cell) => cell.working - prior.mean(cell)));
  const pulls = inverse.mmul(errors);
  const logDeterminant = 2 * sum(factor.lowerTriangularMatrix.diag().map(Math.log));
  const own = design.sources.length - 1;
  return {
    design,
    cells,
    fittedLogRates: cells.map((cell, i) => cell.working - cell.noise * pulls.get(i, 0)),
    logMarginal: -(cells.length * Math.log(2 * Math.PI) + logDeterminant + errors.dot(pulls)) / 2,
    leverage: sum(
      cells.map((cell, i) => (cell.block === own ? 1 - cell.noise * inverse.get(i, i) : 0)),
    ),
    at(age, year) {
      const target = { block: own, age, year };
      const cross = Matrix.columnVector(cells.map((cell) => prior.covariance(cell, target)));
      return {
        mean: prior.mean(target) + cross.dot(pulls),
        variance: prior.covariance(target, target) - cross.dot(inverse.mmul(cross)),
      };
    },
  };
}

describe.each([
  ["a population alone, with a skipped year", () => fitGp(nation, { skipYears: [2004] })],
  [
    "a scheme with empty and missing cells, beside a reference",
    () => fitGp(scheme, { reference: nation }),
  ],
])("against a dense calculation, %s", (_, makeFit) => {
  const fitted = makeFit();
  const dense = condition(fitted);
  const posterior = posteriorOf(dense.design, fitted.estimates);

  it("has the same marginal likelihood and leverage", () => {
    expectClose(logMarginal(posterior.filtered), dense.logMarginal, { absolute: 1e-7 });
    expectClose(leverage(dense.design, posterior), dense.leverage, { absolute: 1e-3 });
  });

  it("has its rates at the posterior mode", () => {
    expectClose(
      dense.cells.map(({ logRate }) => logRate),
      dense.fittedLogRates,
      { absolute: 5e-4 },
    );
  });

  it("has the same mean in the past and the future", () => {
    const { history, rates } = simulateGp(fitted, { horizon: 30 });
    for (const [surface, age, year] of [
      [history, 66, 2006],
      [history, 62, 2009],
      [rates, 70, 2013],
      [rates, 63, 2040],
    ]) {
      expectClose(Math.log(valueAt(surface, age, year)), dense.at(age, year).mean, {
        absolute: 1e-8,
      });
    }
  });

  it("draws paths with the same mean and variance, when the scales are known", () => {
    const scaleCovariance = fitted.estimates.scaleCovariance.map((row) => row.map(() => 0));
    const known = { ...fitted, estimates: { ...fitted.estimates, scaleCovariance } };
    const paths = simulateGp(known, { horizon: 25, paths: 6000 });
    for (const [age, year] of [
      [70, 2015],
      [63, 2035],
    ]) {
      const draws = logRatesAt(paths, age, year);
      const expected = dense.at(age, year);
      expectClose(mean(draws), expected.mean, {
        absolute: 3.5 * Math.sqrt(expected.variance / 6000),
      });
      expectClose(variance(draws), expected.variance, { relative: 0.07 });
    }
  });
});

describe("the scales", () => {
  const fitted = fitGp(scheme, { reference: nation });

  it("vary over the paths with their posterior mean and covariance", () => {
    const { logScales, scaleCovariance } = fitted.estimates;
    const points = Array.from({ length: scenarioCount }, (_, i) =>
      scenarioScales(fitted.estimates, i),
    );
    const moment = (a, b) => mean(points.map((x) => (x[a] - logScales[a]) * (x[b] - logScales[b])));
    expectClose(
      logScales.map((_, a) => mean(points.map((x) => x[a]))),
      logScales,
      { absolute: 1e-12 },
    );
    expectClose(
      logScales.map((_, a) => logScales.map((_, b) => moment(a, b))),
      scaleCovariance,
      { absolute: 1e-12 },
    );
  });

  it("are at the mode of their marginal posterior", () => {
    const alone = fitGp(population());
    const design = designOf(alone);
    const spreads = Object.values(alone.prior.spread);
    const logPosterior = (logScales) =>
      logMarginal(posteriorOf(design, { ...alone.estimates, logScales }).filtered) -
      sum(logScales.map((value, a) => 2.5 * Math.log1p((value / spreads[a]) ** 2 / 4)));
    const { logScales } = alone.estimates;
    for (const [a, value] of logScales.entries()) {
      for (const move of [-0.3, 0.3]) {
        expect(logPosterior(logScales.with(a, value + move))).toBeLessThan(logPosterior(logScales));
      }
    }
  });

  it("leave a score for the prior that is the slope of the marginal likelihood", () => {
    const tight = Object.fromEntries(Object.keys(fitted.prior.spread).map((name) => [name, 1e-4]));
    const held = fitGp(nation, { prior: { ...fitted.prior, spread: tight } });
    const change = (prior, factor) => ({
      ...prior,
      pace: { ...prior.pace, years: prior.pace.years * factor },
    });
    const [down, up] = [-0.01, 0.01].map(
      (step) => scorePrior({ ...held, prior: change(held.prior, Math.exp(step)) }, []).logMarginal,
    );
    expectClose(scorePrior(held, [change]).gradient, [(up - down) / 0.02], { absolute: 1e-3 });
  });
});
