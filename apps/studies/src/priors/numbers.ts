import type { GpPrior } from "@mort/gaussian-process";

/** The name of one number of a prior: "scatter", or "pace.sd". */
export type Name = string;

export function numberOf(prior: GpPrior, name: Name): number {
  return name.split(".").reduce((part, key) => Object(part)[key], Object(prior));
}

export function withNumber(prior: GpPrior, name: Name, value: number): GpPrior {
  const [part, key] = name.split(".");
  return { ...prior, [part]: key ? { ...Object(prior)[part], [key]: value } : value };
}

/** Round guesses. The search is held loosely to them, for the numbers that the data barely determine. */
export const guesses: GpPrior = {
  background: 0.0005,
  paceAt60: 0.018,
  shape: { sd: 0.1, length: 12, old: 1, young: 3 },
  lasting: { sd: 0.005, length: 40, old: 1, young: 2 },
  localLasting: { sd: 0.003, length: 12, old: 1, young: 2 },
  pace: { sd: 0.01, length: 40, old: 1, young: 2, years: 15 },
  localPace: { sd: 0.003, length: 12, old: 1, young: 2, years: 10, travel: 1 },
  steps: { sd: 0.004, length: 40, old: 1, young: 2 },
  localSteps: { sd: 0.004, length: 6, old: 1, young: 2 },
  year: { sd: 0.014, length: 40, old: 1, young: 1 },
  localYear: { sd: 0.004, length: 12, old: 1, young: 2 },
  cohort: { sd: 0.06, atFifty: 1, old: 1, longYears: 30, shortYears: 6 },
  scatter: 0.01,
  gap: {
    shape: 0.7,
    lasting: 0.7,
    pace: 0.7,
    steps: 0.7,
    localPace: 0.7,
    localSteps: 0.7,
    year: 0.7,
    cohort: 0.7,
  },
  parting: 1,
  spread: {
    pace: 0.5,
    steps: 0.5,
    localSteps: 0.5,
    year: 0.5,
    cohort: 0.5,
    trendGap: 0.5,
    shortGap: 0.5,
  },
};

export const kernels = [
  "shape",
  "lasting",
  "localLasting",
  "pace",
  "localPace",
  "steps",
  "localSteps",
  "year",
  "localYear",
];

/** How large and lasting a change of pace is shows only over decades. */
const ahead = ["pace.sd", "pace.years", "localLasting.sd"];

/** The numbers that each kind of data determines. The standard pace is not among them. */
export const names = {
  adults: [
    "background",
    "localPace.years",
    "localPace.travel",
    ...kernels
      .filter((kernel) => kernel !== "lasting")
      .flatMap((kernel) => ["sd", "length", "old"].map((key) => `${kernel}.${key}`)),
    ...Object.keys(guesses.cohort).map((key) => `cohort.${key}`),
  ].filter((name) => !ahead.includes(name)),
  eras: ["lasting.sd", "lasting.old"],
  ahead,
  young: kernels.map((kernel) => `${kernel}.young`),
  pairs: ["parting", ...Object.keys(guesses.gap).map((key) => `gap.${key}`)],
};
