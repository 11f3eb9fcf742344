/** How one part of log m varies across ages. */
export interface AgeKernel {
  /** The standard deviation at age 70. */
  readonly sd: number;
  /** Ages d years apart have correlation exp(-d² / 2 length²). */
  readonly length: number;
  /** The standard deviation at 90 over that at 70. */
  readonly old: number;
  /** The standard deviation in youth over that at 50. */
  readonly young: number;
}

/** A part that is an AR(1) in time, and fades to 1/e in so many years. */
export interface FadingKernel extends AgeKernel {
  readonly years: number;
}

/** The parts whose variance is estimated for each population, and the two kinds of gap. */
export const scaleNames = Object.freeze([
  "pace",
  "steps",
  "localSteps",
  "year",
  "cohort",
  "trendGap",
  "shortGap",
] as const);

export type ScaleName = (typeof scaleNames)[number];

/** How many of the scales a population has when there is no reference. */
export const scalesAlone = 5;

/** What is believed before a population's data are seen. Every number is positive. */
export interface GpPrior {
  /** The part of the standard death rate that does not rise with age. */
  readonly background: number;
  /** The standard pace at age 60. It is twice that at 90. */
  readonly paceAt60: number;
  /** The departure of the first year's rates from the standard curve. */
  readonly shape: AgeKernel;
  /** The departure of the long-run pace from the standard pace, in a broad part and a local one. */
  readonly lasting: AgeKernel;
  readonly localLasting: AgeKernel;
  /** The changing pace, in a broad part and a local one. The local one moves `travel` years up the ages in a year. */
  readonly pace: FadingKernel;
  readonly localPace: FadingKernel & { readonly travel: number };
  /** Steps that last, in a broad part and a local one. */
  readonly steps: AgeKernel;
  readonly localSteps: AgeKernel;
  /** A good or bad year, in a broad part and a local one. */
  readonly year: AgeKernel;
  readonly localYear: AgeKernel;
  /** Cohort effects: an AR(2) whose two roots fade to 1/e in these numbers of years. */
  readonly cohort: {
    readonly sd: number;
    /** The standard deviations at 50 and at 90, over that at 70. */
    readonly atFifty: number;
    readonly old: number;
    readonly longYears: number;
    readonly shortYears: number;
  };
  /** The standard deviation of a single cell, beyond Poisson noise. */
  readonly scatter: number;
  /** The size of a population's own share of each part, as a multiple of its reference's part. */
  readonly gap: Readonly<
    Record<
      "shape" | "lasting" | "pace" | "localPace" | "steps" | "localSteps" | "year" | "cohort",
      number
    >
  >;
  /** With an own part of size s, a population takes exp(-parting s² / 2) of its reference's. */
  readonly parting: number;
  /** How far populations differ in each scale: the scale of a t distribution of its logarithm. */
  readonly spread: Readonly<Record<ScaleName, number>>;
}

/** The degrees of freedom of the t distributions, of good and bad years, the lasting pace and the log scales. */
export const tailDegrees = 4;

/**
 * How many times the usual variance a year's effect has before its data are seen. A small population
 * cannot tell a pandemic from chance, so the known ones are given room.
 */
export function yearAllowance(year: number): number {
  return (year >= 1918 && year <= 1919) || (year >= 2020 && year <= 2022) ? 16 : 1;
}

/** The standard death rate at an age: infancy, childhood, a hump in youth, and Kannisto's curve. */
export function standardRate(age: number, { background }: GpPrior): number {
  const infancy = age === 0 ? 0.01 : 0.001 * Math.exp(-age / 2);
  const adulthood = 1 / (1 + Math.exp((16 - age) / 1.5));
  const senescence = 1 / (1 + Math.exp(-0.115 * (age + 0.5 - 103)));
  return infancy + 0.0002 + background * adulthood + senescence;
}

/** The standard yearly fall in log m. It is level below age 50, and falls to nothing at 120. */
export function standardPace(age: number, { paceAt60 }: GpPrior): number {
  return (paceAt60 * (120 - Math.min(Math.max(age, 50), 120))) / 60;
}
