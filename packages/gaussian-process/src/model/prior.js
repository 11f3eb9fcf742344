/** The parts whose variance is estimated for each population, and the two kinds of gap. */
export const scaleNames = Object.freeze([
  "pace",
  "steps",
  "localSteps",
  "year",
  "cohort",
  "trendGap",
  "shortGap",
]);
/** How many of the scales a population has when there is no reference. */
export const scalesAlone = 5;
/** The degrees of freedom of the t distributions, of good and bad years and of the log scales. */
export const tailDegrees = 4;
/**
 * How many times the usual variance a year's effect has before its data are seen. A small population
 * cannot tell a pandemic from chance, so the known ones are given room.
 */
export function yearAllowance(year) {
  return (year >= 1918 && year <= 1919) || (year >= 2020 && year <= 2022) ? 16 : 1;
}
/** The standard death rate at an age: infancy, childhood, a hump in youth, and Kannisto's curve. */
export function standardRate(age, { background }) {
  const infancy = age === 0 ? 0.01 : 0.001 * Math.exp(-age / 2);
  const adulthood = 1 / (1 + Math.exp((16 - age) / 1.5));
  const senescence = 1 / (1 + Math.exp(-0.115 * (age + 0.5 - 103)));
  return infancy + 0.0002 + background * adulthood + senescence;
}
/** The standard yearly fall in log m: 1.8% at 60 and 0.9% at 90, level below 50 and nil at 120. */
export function standardPace(age) {
  return 0.0003 * (120 - Math.min(Math.max(age, 50), 120));
}
