import { readFileSync } from "node:fs";
import { annuity, price } from "@mort/annuities";
import { InputError, mortalityData, selectData, sum, valueAt } from "@mort/core";
import { compare as compareFits, fit } from "@mort/fitting";
import {
  backtest,
  bootstrap,
  compare,
  forecast,
  load,
  planForecast,
  populationsOf,
  project,
  refit,
  residuals,
  save,
  simulate,
} from "@mort/forecast";
import { fitGp } from "@mort/gaussian-process";
import { cbd, leeCarter } from "@mort/models";
import {
  borrow,
  fitLiLee,
  projectBorrowed,
  simulateBorrowed,
  simulateLiLee,
} from "@mort/multi-population";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { codeOf, population, trueRate, withWalk } from "./fixtures";

const cells = { ages: [65, 84], years: [2002, 2019] };
const walk = withWalk(1, cells.years);
const nation = population({ ...cells, lives: 1e6, factor: walk, label: "Nation" });
const scheme = population({
  ...cells,
  lives: 5e4,
  factor: (age, year) => 0.8 * walk(age, year),
  seed: 2,
  label: "Scheme",
});
const reference = fit(cbd(), nation);
const group = fitLiLee([nation, scheme]);
const plain = fit(cbd(), scheme);
const small = { horizon: 15, paths: 200 };
const contract = annuity({ age: 65, term: 15 });
const priceOf = (paths) => price(contract, paths, { interest: 0.02 }).mean;

/** Each kind of fit of the scheme, and the options that pick it. */
const fits = [
  ["a classical fit", fit(leeCarter(), scheme), {}],
  ["a borrowed fit", borrow(scheme, reference), {}],
  ["a borrowed fit with effects of its own", borrow(scheme, reference, { version: "period" }), {}],
  ["a Li-Lee fit", group, { population: "Scheme" }],
  ["a gp fit", fitGp(scheme), {}],
  ["a joint gp fit", fitGp(scheme, { reference: nation }), {}],
  [
    "a plan",
    planForecast(scheme, { model: "li-lee", reference: nation, parameterUncertainty: true }),
    {},
  ],
];

describe.each(fits)("%s", (_name, fitted, chosen) => {
  const paths = simulate(fitted, { ...small, ...chosen });
  const own = paths.plan.fit;

  it("is priced near the truth", () => {
    const truth = (ahead) => 0.8 * walk(65, 2019) * trueRate(65 + ahead, 2020 + ahead);
    const q = Array.from({ length: 15 }, (_, ahead) => -Math.expm1(-truth(ahead)));
    expectClose(priceOf(paths), price(contract, { firstAge: 65, q }, { interest: 0.02 }).mean, {
      relative: 0.01,
    });
  });

  it("is saved and loaded whole, and so is its forecast", () => {
    expect(load(save(fitted))).toEqual(fitted);
    expect(priceOf(forecast(load(save(paths)), { horizon: 15 }))).toBe(priceOf(paths));
  });

  it("is refused when its saved deaths were edited, or its version is newer", () => {
    const text = save(fitted);
    expect(codeOf(() => load(text.replaceAll(/"deaths":\[\[\d+/g, '"deaths":[[1')))).toBe(
      "damaged-fit",
    );
    expect(codeOf(() => load(text.replace(/"version":\d+/, '"version":99')))).toBe("newer-format");
  });

  it("is projected on the paths that it simulates", () => {
    const projection = project(fitted, { ...small, ...chosen, level: 0.8 });
    expect(projection.rates).toEqual(paths.rates);
    const [read, out] = [paths.reader([{ age: 70, year: 2030 }]), new Float64Array(1)];
    const below = Array.from({ length: 200 }, (_, path) => {
      read(path, out);
      return Number(out[0] < valueAt(projection.lower, 70, 2030));
    });
    expect(sum(below)).toBe(20);
  });

  it("has residuals whose squares add up to its deviance", () => {
    expectClose(
      sum(
        residuals(fitted, chosen)
          .values.flat()
          .map((value) => value ** 2),
      ),
      own.deviance,
      { relative: 1e-6 },
    );
  });

  it("is compared with another fit of the same cells", () => {
    expect(compare([fitted, plain], chosen).models.map(({ deviance }) => deviance)).toEqual([
      own.deviance,
      plain.deviance,
    ]);
  });

  it("is refitted to its own deaths without change", () => {
    expectClose(refit(own, populationsOf(own)).fit.rates.values, own.rates.values, {
      relative: 2e-3,
    });
  });

  it("is bootstrapped, with a spread of its rates near that of Poisson deaths", async () => {
    const resamples = await bootstrap(fitted, { ...chosen, replicates: 12, workers: 1 });
    const { sd, estimate } = resamples.parameters.find(
      ({ term, index }) => term === "m in 2019" && index === 75,
    );
    // Surer than one cell's deaths, and less sure than all of them together.
    expect(sd / estimate).toBeLessThan(1 / Math.sqrt(scheme.deaths[10][17]));
    expect(sd / estimate).toBeGreaterThan(0.5 / Math.sqrt(sum(scheme.deaths.flat())));
    const following = () => simulate(fitted, { ...small, ...chosen, refits: resamples });
    if (own.kind === "gp-fit") expect(codeOf(following)).toBe("not-applicable");
    else expectClose(priceOf(following()), priceOf(paths), { relative: 0.003 });
  });

  it("is backtested", () => {
    const { models } = backtest(fitted, {
      ...chosen,
      window: 14,
      origins: [2016, 2016],
      horizon: 3,
      paths: 50,
    });
    expect(models[0].overall.n).toBe(60);
    expect(models[0].overall.mae).toBeLessThan(0.08);
  });
});

it("a backtest sees nothing of the reference after each origin", () => {
  const deaths = nation.deaths.map((row) =>
    row.map((count, column) => (column > 14 ? 2 * count : count)),
  );
  const [one, other] = [nation, mortalityData({ ...nation, deaths })].map(
    (data) =>
      backtest(borrow(scheme, fit(cbd(), data), { version: "level" }), {
        window: 14,
        origins: [2016, 2016],
        paths: 50,
      }).models[0].overall,
  );
  expect(other).toEqual(one);
});

it("a bootstrap is the same on any number of workers", async () => {
  const [one, two] = await Promise.all(
    [1, 2].map((workers) => bootstrap(fits[1][1], { replicates: 40, workers })),
  );
  expect(two).toEqual(one);
});

it("the older names give the same paths", () => {
  const options = { ...small, periodProcess: "random-walk" };
  const borrowed = fits[1][1];
  expect(priceOf(simulateBorrowed(borrowed, options))).toBe(priceOf(simulate(borrowed, options)));
  expect(projectBorrowed(borrowed, options).upper).toEqual(project(borrowed, options).upper);
  expect(priceOf(simulateLiLee(group, options)[1])).toBe(
    priceOf(simulate(group, { ...options, population: 1 })),
  );
});

it("a verb with no meaning gives a typed error", () => {
  expect(codeOf(() => simulate(group))).toBe("population-required");
  expect(codeOf(() => compare([plain, fit(cbd(), selectData(scheme, { ages: [65, 80] }))]))).toBe(
    "different-cells",
  );
  expect(() => compareFits([group, group])).toThrow(InputError);
  for (const verb of [simulate, save, residuals, backtest, (one) => compare([one])]) {
    expect(codeOf(() => verb(scheme))).toBe("not-a-fit");
  }
});

describe("files saved in version 1", () => {
  it.each(
    Object.entries({
      "borrowed-fit": 0.011391785286250332,
      "li-lee": 0.010977011799865273,
      forecast: 0.011878098537583679,
    }),
  )("%s opens, and projects as it did", (name, rate) => {
    const text = readFileSync(new URL(`saved/${name}-1.json`, import.meta.url), "utf8");
    expect(JSON.parse(text)).toMatchObject({ format: `mort-${name}`, version: 1 });
    const paths = simulate(load(text), {
      horizon: 5,
      paths: 1,
      ...(name === "li-lee" && { population: 0 }),
    });
    expectClose(valueAt(paths.rates, 71, 2024), rate, { relative: 1e-9 });
  });
});
