import { mean, quantiles, variance } from "@mort/core";
import type { Context, Section, Study } from "../study";
import { PATHS, runTrials, type Trial } from "./trials";
import type { Scenario } from "./world";

const parallel: Scenario = { name: "parallel", drift: 0, sd: 0 };
const departing: Scenario = { name: "departing", drift: -0.007, sd: 0.01 };
const sizes = [500, 3000, 15_000, 100_000, 1_000_000];

const percent = (share: number, digits = 0): string => `${(100 * share).toFixed(digits)}%`;
const rootMeanSquare = ({ outcomes }: Trial): number =>
  Math.sqrt(mean(outcomes.map(({ error }) => error ** 2)));

function trialRow(trial: Trial): (string | number)[] {
  const { lives, method, histories, outcomes } = trial;
  const start = [lives.toLocaleString("en-GB"), method];
  if (outcomes.length < 2) return [...start, "-", "-", "-", "-", histories - outcomes.length];
  const coverage = outcomes.map((outcome) => outcome.coverage);
  const standardError = Math.sqrt(variance(coverage) / coverage.length);
  const [width] = quantiles(
    outcomes.map((outcome) => outcome.width),
    [0.5],
  );
  return [
    ...start,
    percent(rootMeanSquare(trial), 1),
    percent(mean(outcomes.map(({ error }) => error)), 1),
    `${percent(mean(coverage))} (${(100 * standardError).toFixed(1)})`,
    width.toFixed(1),
    histories - outcomes.length,
  ];
}

function scenarioSection(
  words: Pick<Section, "heading" | "note">,
  trials: readonly Trial[],
): Section {
  const points = trials
    .filter(({ outcomes }) => outcomes.length > 0)
    .map((trial) => ({ series: trial.method, x: trial.lives, y: 100 * rootMeanSquare(trial) }));
  return {
    ...words,
    table: {
      header: ["Lives", "Method", "Error", "Bias", "Coverage (s.e.)", "Width", "Refused"],
      rows: trials.map(trialRow),
    },
    figures: [
      {
        name: trials[0].scenario.name,
        caption: "The error of the price, by the number of lives.",
        x: "Lives",
        y: "Root mean square error (%)",
        logScale: true,
        logX: true,
        points,
      },
    ],
  };
}

function versionSection(trials: readonly Trial[]): Section {
  const versions = ["level", "level-slope", "level-slope-trend", "period", "paths"];
  const rows = trials
    .filter(({ outcomes }) => outcomes[0]?.version)
    .map(({ scenario, lives, outcomes }) => [
      scenario.name,
      lives.toLocaleString("en-GB"),
      ...versions.map((one) =>
        percent(mean(outcomes.map(({ version }) => Number(version === one)))),
      ),
    ]);
  return {
    heading: "The version of borrowing that the tests chose",
    table: { header: ["Scheme", "Lives", ...versions], rows },
    note: "The true version is level-slope for the parallel scheme, and paths for the departing one.",
  };
}

export async function run({ quick }: Context): Promise<Study> {
  const histories = quick ? 2 : 100;
  const trials = runTrials([parallel, departing], sizes, histories);
  const of = (scenario: Scenario): Trial[] => trials.filter((trial) => trial.scenario === scenario);
  return {
    title: "Which method suits which size",
    synthetic: true,
    introduction: `A synthetic nation of six million lives aged 60-95 follows the CBD model, with a random walk whose drift and covariance are close to those of the males of England and Wales. It is seen for 50 years, and a synthetic scheme for the last 25. About 4% of a scheme's lives die in a year. Each method prices an annuity of 25 years from age 65, at 2%, in each of ${histories} histories, with model M5, ${PATHS} paths and parameter uncertainty. Graduation is by partial SMR against the nation, and borrowing lets the tests choose the version. M5 is the true model here, so its figures leave out the error of choosing a wrong one. The Gaussian process is not told the true model. It takes the nation as its reference.

- **Error** and **bias** are the root mean square and the mean of the central price's relative error.
- **Coverage** is the share of true futures whose price falls within the method's 90% interval.
- **Width** is the median width of that interval, over the width with the true rates and process known.
- **Refused** counts histories in which the method stopped with an error. The other columns leave them out.`,
    sections: [
      scenarioSection(
        {
          heading: "A scheme that moves with the nation",
          note: "The scheme's logit q is 0.15 below the nation's at age 75, and the gap closes by 0.004 for each year of age.",
        },
        of(parallel),
      ),
      scenarioSection(
        {
          heading: "A scheme that departs from the nation",
          note: "The gap starts as above, and then follows a random walk of its own, in the past and the future. The scheme improves 0.7% a year faster than the nation, with a standard deviation of 1% a year.",
        },
        of(departing),
      ),
      versionSection(trials),
    ],
  };
}
