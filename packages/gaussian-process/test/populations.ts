import { mortalityData, randomStream, samplePoisson, sequence } from "@mort/core";

export const gompertz = (age, year) => Math.exp(-10.2 + 0.095 * age - 0.015 * (year - 1990));

/** Poisson deaths on known rates, with the same number of lives at every age. */
export function population({
  ages = [60, 84],
  years = [1991, 2015],
  lives = 20_000,
  rate = gompertz,
  seed = 1,
} = {}) {
  const random = randomStream(seed);
  const grid = { ages: sequence(...ages), years: sequence(...years) };
  const table = (value) => grid.ages.map((age) => grid.years.map((year) => value(age, year)));
  return mortalityData({
    ...grid,
    deaths: table((age, year) => samplePoisson(random, lives * rate(age, year))),
    exposure: table(() => lives),
  });
}

/** The data summed into groups that start at these ages and years. */
export function grouped(data, { ages = data.ages, years = data.years, openAge = false }) {
  const sums = (table) => {
    const totals = ages.map(() => years.map(() => 0));
    data.ages.forEach((age, row) => {
      data.years.forEach((year, column) => {
        const to = totals[ages.findLastIndex((first) => first <= age)];
        to[years.findLastIndex((first) => first <= year)] += table[row][column] ?? 0;
      });
    });
    return totals;
  };
  return mortalityData({
    ages,
    years,
    openAge,
    deaths: sums(data.deaths),
    exposure: sums(data.exposure),
  });
}

/** The log m of one cell on every path. */
export function logRatesAt(paths, age, year) {
  const read = paths.reader([{ age, year }]);
  const out = new Float64Array(1);
  return sequence(0, paths.count - 1).map((path) => {
    read(path, out);
    return Math.log(out[0]);
  });
}
