import { mortalityData, randomStream, samplePoisson, sequence } from "@mort/core";

/** Gompertz rates that fall by 2% a year, and level off in extreme old age. */
export function trueRate(age, year) {
  const odds = 0.01 * Math.exp(0.1 * (age - 65) - 0.02 * (year - 2000));
  return odds / (1 + odds);
}

/** Poisson deaths at `trueRate` times `factor`. `lives` is the exposure of a cell, or a function of age. */
export function population({
  lives,
  ages = [60, 89],
  years = [1995, 2019],
  factor = (_age, _year) => 1,
  seed = 1,
  ...rest
}) {
  const random = randomStream(seed, "test");
  const grid = { ages: sequence(...ages), years: sequence(...years) };
  const table = (value) => grid.ages.map((age) => grid.years.map((year) => value(age, year)));
  const exposure = typeof lives === "function" ? lives : () => lives;
  const deaths = table((age, year) =>
    samplePoisson(random, exposure(age) * trueRate(age, year) * factor(age, year)),
  );
  return mortalityData({ ...grid, deaths, exposure: table(exposure), ...rest });
}

/** Good and bad years, so that the trend is a real random walk and not only sampling noise. */
export function withWalk(seed, [first, last], sd = 0.02) {
  const random = randomStream(seed, "walk");
  let level = 0;
  const levels = sequence(first, last).map(() => {
    level += sd * random.normal();
    return level;
  });
  return (_age, year) => Math.exp(levels[year - first]);
}

export const codes = ({ warnings }) => warnings.map(({ code }) => code);
export const warning = ({ warnings }, wanted) => warnings.find(({ code }) => code === wanted);

export function codeOf(run) {
  try {
    run();
  } catch (error) {
    return error.code ?? error;
  }
  return "no error";
}
