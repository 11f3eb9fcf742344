import { qFromM, type Range, valueAt } from "@mort/core";
import { effectOf } from "@mort/fitting";
import {
  type DispersionTest,
  dispersionTest,
  exploreIncrements,
  fitTrend,
} from "@mort/hypothesis-tests";
import { varianceChart } from "@mort/plot";
import { simulate } from "@mort/projection";
import type { Figure, Section } from "../../study";
import type { Population } from "./populations";

const sexes = ["male", "female"] as const;
const bands: readonly Range[] = [
  [1, 45],
  [46, 60],
  [61, 90],
];

function slug(name: string): string {
  return name.toLowerCase().replaceAll(" ", "-");
}

export function explorationSection(populations: readonly Population[]): Section {
  const explored = populations.map((population) =>
    sexes.map((sex) => exploreIncrements(population[sex])),
  );
  return {
    heading: "Table 13.1 and Figure 13.2: correlations of the increments",
    table: {
      header: ["Lag-one autocorrelation", "Males", "Females"],
      rows: populations.map(({ name, published }, i) => [
        name,
        ...sexes.map(
          (sex, k) =>
            `${explored[i][k].autocorrelation?.toFixed(2)} (${published.autocorrelation[sex].toFixed(2)})`,
        ),
      ]),
    },
    note: "The mean over ages. -0.5 is what independent noise about a straight line gives, and 0 what a random walk gives. The gap for the USA is unexplained.",
    figures: sexes.map((sex, k) => ({
      name: `neighbours-${sex}`,
      title: `Correlation of increments with the four nearest ages, ${sex}s`,
      caption: "Where the correlation is high, nearby ages have good and bad years together.",
      x: "Age",
      y: "Correlation",
      baseline: 0,
      points: populations.flatMap(({ name }, i) =>
        explored[i][k].ages.flatMap(({ age, neighbourCorrelation: y }) =>
          y === null ? [] : [{ series: name, x: age, y }],
        ),
      ),
    })),
  };
}

export function rhoSection(populations: readonly Population[], replicates: number): Section {
  const rows = (["lm", "lmi"] as const).flatMap((transform) =>
    populations.flatMap(({ name, female, published }) => {
      const test = dispersionTest(female, { transform, bands, replicates });
      return [test, ...test.bands].map((part, i) => [
        transform.toUpperCase(),
        name,
        part.ages.join("-"),
        `${part.rho.toFixed(2)} (${published.rho[transform][i].toFixed(2)})`,
        `${part.critical.toFixed(4)} (${published.critical[transform][i].toFixed(4)})`,
        part.bootstrapCritical.toFixed(3),
        part.verdict.replace("-", " "),
      ]);
    }),
  );
  return {
    heading: "Table 13.2: rho for females, by band of ages",
    table: {
      header: [
        "Transform",
        "Population",
        "Ages",
        "rho",
        "Asymptotic threshold",
        "Bootstrap threshold",
        "The trend is",
      ],
      rows,
    },
    note:
      "The asymptotic thresholds depend only on the number of cells, and reproduce. " +
      "The rows for the United Kingdom, and the LM rows for the USA and Sweden, are close, on later" +
      " releases of the data. The exception is LMI at ages 46-60, which in the USA and the Unit" +
      "ed Kingdom is well below the paper's; that is unexplained.",
  };
}

export function varianceSection(populations: readonly Population[], replicates: number): Section {
  const figuresOf = (name: string, test: DispersionTest): Figure[] => [
    {
      name: `variance-${slug(name)}`,
      caption: `${name}, females: the unexplained and the binomial variance of the increments at each age.`,
      svg: varianceChart(test, { subtitle: `${name}, females` }),
    },
    {
      name: `residuals-${slug(name)}`,
      title: `Residuals of the increments: ${name}, females`,
      caption:
        "A vertical line is the effect of a calendar year, and a diagonal one that of a cohort.",
      surface: test.residuals,
    },
  ];
  return {
    heading: "Figures 13.3 and 13.4: variance by age, and residuals",
    note: "Increments of logit q, with uniform weights and one slope for each age. The gap between the two variances is systematic.",
    figures: populations.flatMap(({ name, female }) =>
      figuresOf(
        name,
        dispersionTest(female, { transform: "lmi", weighting: "uniform", replicates }),
      ),
    ),
  };
}

export function predictionSection({ name, female }: Population): Section {
  const fits = {
    "One slope for each age": fitTrend(female),
    "Slopes on a polynomial of degree 5": fitTrend(female, {
      slopeBasis: { type: "polynomial", degree: 5 },
    }),
  };
  const ages = [0, 50, 65, 85, 100];
  const year = female.years[female.years.length - 1] + 10;
  return {
    heading: "Figure 13.5: the fitted trend, and prediction from it",
    table: {
      header: [`1,000 q in ${year}`, ...ages.map((age) => `Age ${age}`)],
      rows: Object.entries(fits).map(([label, fitted]) => {
        const { rates } = simulate(fitted, { horizon: 10, paths: 1 });
        return [
          label,
          ...ages.map((age) => (1000 * qFromM(valueAt(rates, age, year) ?? Number.NaN)).toFixed(2)),
        ];
      }),
    },
    note:
      `${name}, females, by logistic regression. The paper prints no predictions. For Sweden it reports a ` +
      "slope of almost -0.04 a year for infants, and little improvement at age 100.",
    figures: [
      {
        name: "slopes",
        title: `Yearly change in logit q: ${name}, females`,
        caption: "The slope of the trend at each age, free and smoothed.",
        x: "Age",
        y: "Slope",
        baseline: 0,
        points: Object.entries(fits).flatMap(([series, fitted]) => {
          const { index, values } = effectOf(fitted, "beta");
          return values.flatMap((y, i) => (y === null ? [] : [{ series, x: index[i], y }]));
        }),
      },
    ],
  };
}
