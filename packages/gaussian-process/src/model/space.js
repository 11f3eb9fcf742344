import { square } from "../state-space/factor";
import { AgeBasis, clamp, covarianceOf } from "./age-basis";
import { CohortBasis } from "./cohort-basis";
/** An open group that starts below this age is spread over the single ages up to it. */
export const oldestSpreadAge = 105;
/** The first and last single ages of one row of a grid. */
export function agesOfRow({ ages, ageWidths, openAge }, row) {
  const isOpen = openAge && row === ages.length - 1;
  return [
    ages[row],
    isOpen ? Math.max(ages[row], oldestSpreadAge) : ages[row] + ageWidths[row] - 1,
  ];
}
export function yearsOf({ years, yearWidths }) {
  return [years[0], years[years.length - 1] + yearWidths[years.length - 1] - 1];
}
function union(ranges) {
  return [Math.min(...ranges.map(([first]) => first)), Math.max(...ranges.map(([, last]) => last))];
}
/** A shift at all ages, one that closes by age 110, and a smooth departure from both. */
function levelCovariance(shift, closing, shape) {
  const open = (age) => (closing * (110 - clamp(age, 30, 110))) / 50;
  const smooth = covarianceOf(shape);
  return (age, other) => shift ** 2 + open(age) * open(other) + smooth(age, other);
}
export function createSpace(grids, prior) {
  const ages = union(grids.flatMap((grid) => grid.ages.map((_, row) => agesOfRow(grid, row))));
  const years = union(grids.map(yearsOf));
  const splines = new AgeBasis(ages);
  const cohorts = new CohortBasis(ages, prior.cohort);
  const factors = {
    pace: splines.factors(covarianceOf(prior.pace, prior.localPace), 10),
    lasting: splines.factors(covarianceOf(prior.lasting), 10),
    year: splines.factors(covarianceOf(prior.year, prior.localYear), 10),
    steps: splines.factors(covarianceOf(prior.steps), 20),
    localSteps: splines.factors(covarianceOf(prior.localSteps), 5),
  };
  const pace = splines.peaks.length;
  const lasting = pace + factors.pace[0].length;
  const year = lasting + factors.lasting[0].length;
  const cohort = year + factors.year[0].length;
  const open = cohort + cohorts.size;
  const shapeGap = { ...prior.shape, sd: prior.shape.sd * prior.gap.shape };
  return {
    prior,
    ages,
    years,
    firstYears: grids.map((grid, block) => (block === 0 ? years[0] : grid.years[0])),
    blockSize: open + 1,
    starts: { level: 0, pace, lasting, year, cohort, open },
    splines,
    cohorts,
    factors,
    covariances: {
      level: splines.matrix(levelCovariance(0.5, 0.7, prior.shape)),
      levelGap: splines.matrix(levelCovariance(0.2, 0.35, shapeGap)),
      steps: square(factors.steps),
      localSteps: square(factors.localSteps),
    },
  };
}
