import { checkOptions, createSurface } from "@mort/core";
import { Outlook } from "./paths/outlook";
/**
 * The yearly improvement 1 - m(x, t) / m(x, t - 1) of the trend, past and future. Good and bad years
 * and single cohorts are left out, since they would hide it.
 */
export function gpImprovement(fitted, options) {
  checkOptions("gpImprovement", options, ["horizon", "longTermRate"]);
  const outlook = new Outlook(fitted, options.horizon, options.longTermRate);
  const { past, future, profiles } = outlook;
  const central = outlook.central();
  const trends = profiles.map((profile, row) => [
    ...past.years.map((year) => profile.trend(year, outlook.stateIn(year))),
    ...future.years.map((year, ahead) => central(row, ahead) - profile.irregularity(year)),
  ]);
  const grid = {
    ages: past.ages,
    openAge: past.openAge,
    years: [...past.years.slice(1), ...future.years],
  };
  return createSurface(
    "improvement",
    grid,
    (row, t) => -Math.expm1(trends[row][t + 1] - trends[row][t]),
  );
}
