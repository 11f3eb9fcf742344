import { dot, mean, mortalityData, sum, valueAt, variance } from "@mort/core";
import { expectClose } from "@mort/testing";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { fitGp, scoreAhead, scorePrior, simulateGp } from "../src";
import { posteriorOf } from "../src/estimation/posterior";
import { designOf } from "../src/fit";
import { scenarioCount, scenarioScales } from "../src/paths/scenarios";
import { logMarginal } from "../src/state-space/filter";
import { leverage } from "../src/summary/goodness";
import { densePrior, lagged } from "./dense";
import { logRatesAt, population } from "./populations";

const nation = population({ ages: [62, 71], years: [2001, 2011] });
const whole = population({ ages: [66, 73], years: [2006, 2012], lives: 80, seed: 2 });
const scheme = mortalityData({
  ...whole,
  deaths: whole.deaths.with(2, whole.deaths[2].with(3, null)),
});

/** Conditions the dense prior on the working values, with one Cholesky factor of all the cells. */
function condition(fitted, estimates = fitted.estimates) {
  const design = designOf(fitted);
  const prior = densePrior(design.space, estimates);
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
    /** The variance of the cell's single age and cohort, each of 1% before its own cells are seen. */
    roughness(age, year) {
      const left = (isIn) =>
        1 /
        (1e4 + sum(cells.map((cell) => (cell.block === own && isIn(cell) ? 1 / cell.noise : 0))));
      return left((cell) => cell.age === age) + left((cell) => cell.year - cell.age === year - age);
    },
    /** What is added when a pace was steadier than usual, since it will change by the usual amount. */
    margin(age, year) {
      const times = Math.max(Math.exp(-2 * estimates.logScales[0]), 1);
      return (times - 1) * prior.ofNewPaces({ block: own, age, year });
    },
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
      [66, 2013],
      [70, 2015],
      [63, 2035],
    ]) {
      const draws = logRatesAt(paths, age, year);
      const expected = dense.at(age, year);
      expectClose(mean(draws), expected.mean, {
        absolute: 3.5 * Math.sqrt(expected.variance / 6000),
      });
      const added = dense.roughness(age, year) + dense.margin(age, year);
      expectClose(variance(draws), expected.variance + added, { relative: 0.07 });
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

it("carries the local pace up the ages at the prior's speed, as it fades", () => {
  const { space } = designOf(fitGp(population({ ages: [55, 95], years: [2015, 2015] })));
  const { length, years, travel } = space.prior.localPace;
  const correlation = (from, to, lag) => {
    const [before, after] = [from, to].map((age) => lagged(space, age));
    return (
      dot(after[lag], before[0]) / Math.sqrt(dot(after[0], after[0]) * dot(before[0], before[0]))
    );
  };
  for (const to of [60, 65, 70, 75, 80, 85]) {
    const expected = Math.exp(-10 / years - 0.5 * ((to - 65 - 10 * travel) / length) ** 2);
    // The splines smooth the kernel a little, and factors ten years apart lose a little of it.
    expectClose(correlation(65, to, 10), expected, { absolute: 0.06 });
  }
});

describe("the likelihood of the years ahead", () => {
  const skipYears = [2009, 2010, 2011];

  it("is that of each cell under the dense posterior", () => {
    const fitted = fitGp(nation, { skipYears });
    const { dispersion, scatter } = fitted.estimates.sources[0];
    const { first, values } = fitted.estimates.yearWeights;
    const yearWeights = { first, values: values.slice(0, -skipYears.length) };
    const dense = condition(fitted, { ...fitted.estimates, yearWeights });
    const terms = nation.ages.flatMap((age, row) =>
      skipYears.map((year) => {
        const deaths = nation.deaths[row][year - 2001];
        const outcome = Math.log((deaths + 0.5) / 20_000) - 0.5 / (deaths + 0.5);
        const { mean, variance } = dense.at(age, year);
        const noise = dispersion / (deaths + 0.5) + scatter ** 2 + dense.roughness(age, year);
        const total = variance + noise;
        return -(Math.log(2 * Math.PI * total) + (outcome - mean) ** 2 / total) / 2;
      }),
    );
    expectClose(scoreAhead(fitted, []).logMarginal, sum(terms), { absolute: 1e-6 });
  });

  it("has a score that follows the scales as they move with the prior", () => {
    const data = population({ ages: [62, 71], years: [1981, 2011], lives: 200_000 });
    const change = (prior, factor) => ({
      ...prior,
      year: { ...prior.year, sd: prior.year.sd * factor },
      localYear: { ...prior.localYear, sd: prior.localYear.sd * factor },
    });
    const usual = fitGp(data, { skipYears });
    const under = (spread) => {
      const prior = { ...usual.prior, spread: { ...usual.prior.spread, year: spread } };
      return scoreAhead({ ...usual, prior }, [change]).gradient[0];
    };
    // A scale that the prior does not hold undoes any change in the size of its part.
    expect(Math.abs(under(1e3))).toBeLessThan(0.01 * Math.abs(under(1e-3)));
  });
});
