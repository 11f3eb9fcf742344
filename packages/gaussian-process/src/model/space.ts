import type { Grid, Range } from "@mort/core";
import { square } from "../state-space/factor";
import { AgeBasis, type AgeCovariance, clamp, covarianceOf } from "./age-basis";
import { CohortBasis } from "./cohort-basis";
import { type Passage, passageOf } from "./passage";
import type { GpPrior } from "./prior";

/** An open group that starts below this age is spread over the single ages up to it. */
export const oldestSpreadAge = 105;

/** The years of age between the factors of a broad part, and of a local one. */
const [broadSpacing, localSpacing] = [20, 10];

/** The first and last single ages of one row of a grid. */
export function agesOfRow({ ages, ageWidths, openAge }: Grid, row: number): Range {
  const isOpen = openAge && row === ages.length - 1;
  return [
    ages[row],
    isOpen ? Math.max(ages[row], oldestSpreadAge) : ages[row] + ageWidths[row] - 1,
  ];
}

export function yearsOf({ years, yearWidths }: Grid): Range {
  return [years[0], years[years.length - 1] + yearWidths[years.length - 1] - 1];
}

function union(ranges: readonly Range[]): Range {
  return [Math.min(...ranges.map(([first]) => first)), Math.max(...ranges.map(([, last]) => last))];
}

/** A shift at all ages, one that closes by age 110, and a smooth departure from both. */
function levelCovariance(shift: number, closing: number, shape: GpPrior["shape"]): AgeCovariance {
  const open = (age: number): number => (closing * (110 - clamp(age, 30, 110))) / 50;
  const smooth = covarianceOf(shape);
  return (age, other) => shift ** 2 + open(age) * open(other) + smooth(age, other);
}

/** Where each part starts in one population's block of the state. */
type Starts = Readonly<
  Record<"level" | "pace" | "localPace" | "lasting" | "year" | "cohort" | "open", number>
>;

/**
 * The state, and the parts of the prior that no population's scales change. It has one block for
 * each population, the reference's first. The level holds the coefficients of the age splines; the
 * paces and the year's effect hold factors; `open` is the error of spreading an open group.
 */
export interface Space {
  readonly prior: GpPrior;
  readonly ages: Range;
  readonly years: Range;
  /** The year in which each block begins. */
  readonly firstYears: readonly number[];
  readonly blockSize: number;
  readonly starts: Starts;
  readonly splines: AgeBasis;
  readonly cohorts: CohortBasis;
  /** The effect of each factor on each spline's coefficient. */
  readonly factors: Readonly<
    Record<
      "pace" | "localPace" | "lasting" | "year" | "steps" | "localSteps",
      readonly Float64Array[]
    >
  >;
  readonly passages: Readonly<Record<"pace" | "localPace", Passage>>;
  /** Covariances of the splines' coefficients. */
  readonly covariances: Readonly<
    Record<"level" | "levelGap" | "steps" | "localSteps", readonly Float64Array[]>
  >;
}

export function createSpace(grids: readonly Grid[], prior: GpPrior): Space {
  const ages = union(grids.flatMap((grid) => grid.ages.map((_, row) => agesOfRow(grid, row))));
  const years = union(grids.map(yearsOf));
  const splines = new AgeBasis(ages);
  const cohorts = new CohortBasis(ages, prior.cohort);
  const factors = {
    pace: splines.factors(covarianceOf(prior.pace), broadSpacing),
    localPace: splines.factors(covarianceOf(prior.localPace), localSpacing),
    lasting: splines.factors(covarianceOf(prior.lasting, prior.localLasting), localSpacing),
    year: splines.factors(covarianceOf(prior.year, prior.localYear), localSpacing),
    steps: splines.factors(covarianceOf(prior.steps), broadSpacing),
    localSteps: splines.factors(covarianceOf(prior.localSteps), 5),
  };
  const pace = splines.peaks.length;
  const localPace = pace + factors.pace[0].length;
  const lasting = localPace + factors.localPace[0].length;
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
    starts: { level: 0, pace, localPace, lasting, year, cohort, open },
    splines,
    cohorts,
    factors,
    passages: {
      pace: passageOf(splines, prior.pace, broadSpacing),
      localPace: passageOf(splines, prior.localPace, localSpacing, prior.localPace.travel),
    },
    covariances: {
      level: splines.matrix(levelCovariance(0.5, 0.7, prior.shape)),
      levelGap: splines.matrix(levelCovariance(0.2, 0.35, shapeGap)),
      steps: square(factors.steps),
      localSteps: square(factors.localSteps),
    },
  };
}
