import {
  chiSquareCdf,
  chiSquareTail,
  createSurface,
  InputError,
  type MortalityData,
  normalQuantile,
  randomStream,
  type Surface,
  sum,
  valueAt,
} from "@mort/core";
import type { Comparable } from "@mort/fitting";
import { type UsableCell, usableCells } from "@mort/forecast";
import { percent } from "../format";

export type Outlier = Readonly<Record<"age" | "year" | "deaths" | "expected" | "residual", number>>;

/** How the deaths lie about the fitted rates. */
export interface FitCheck {
  /** Standard normal if the model is right, however few the deaths. */
  readonly residuals: Surface<"quantile residual">;
  /** The standard deviation of the residuals, allowing for the parameters. 1 is chance alone. */
  readonly scatter: number;
  /** The chance of so much scatter if the model is right. */
  readonly pValue: number;
  /** Cells beyond 4 times the scatter, from the furthest. */
  readonly outliers: readonly Outlier[];
}

const OUTLYING = 4;
/** The distribution function runs out of digits near here. */
const FURTHEST = 30;

/**
 * The randomised quantile residual of Dunn and Smyth (1996): the normal score of a point drawn
 * evenly between P(D < d) and P(D <= d). Each tail is worked out from its own side.
 */
export function quantileResidual(deaths: number, expected: number, uniform: number): number {
  const isHigh = deaths > expected;
  const tail = isHigh ? chiSquareCdf : chiSquareTail;
  const below = deaths > 0 ? tail(2 * expected, 2 * deaths) : 0;
  const chance = below + uniform * (tail(2 * expected, 2 * deaths + 2) - below);
  const score = chance > 0 ? Math.max(normalQuantile(chance), -FURTHEST) : -FURTHEST;
  return isHigh ? -score : score;
}

export function checkFit(fitted: Comparable & { rates: Surface<"m"> }, seed: number): FitCheck {
  const random = randomStream(seed, "report residuals");
  const scored = usableCells(fitted.data).flatMap((cell): (UsableCell & Outlier)[] => {
    const m = valueAt(fitted.rates, cell.age, cell.year);
    if (!m || fitted.weights[cell.row][cell.column] === 0) return [];
    const expected = m * cell.exposure;
    const residual = quantileResidual(cell.deaths, expected, random.uniform());
    return [{ ...cell, expected, residual }];
  });
  const spare = scored.length - fitted.nParameters;
  if (spare < 1) throw new InputError("no-residuals", "The model fits every cell exactly.");
  const squares = sum(scored.map(({ residual }) => residual ** 2));
  const scatter = Math.sqrt(squares / spare);
  const byPlace = new Map(
    scored.map(({ row, column, residual }) => [`${row} ${column}`, residual]),
  );
  return {
    residuals: createSurface(
      "quantile residual",
      fitted.data,
      (row, column) => byPlace.get(`${row} ${column}`) ?? null,
    ),
    scatter,
    pValue: chiSquareTail(squares, spare),
    outliers: scored
      .filter(({ residual }) => Math.abs(residual) > OUTLYING * Math.max(scatter, 1))
      .sort((a, b) => Math.abs(b.residual) - Math.abs(a.residual))
      .map(({ age, year, deaths, expected, residual }) => ({
        age,
        year,
        deaths,
        expected,
        residual,
      })),
  };
}

/** The tests that treat each cell's rate as about normal mean little when many cells are empty. */
export function requireDenseCells(data: MortalityData): void {
  const cells = usableCells(data);
  const share = cells.filter(({ deaths }) => deaths === 0).length / cells.length;
  if (share <= 0.25) return;
  throw new InputError(
    "too-sparse",
    `There are no deaths in ${percent(share, 0)} of the cells, so this test would mean little. Grouping the ages may help.`,
  );
}

/** Whether the scatter is beyond chance, and large enough to matter. */
export function isScattered({ scatter, pValue }: FitCheck): boolean {
  return scatter >= 1.1 && pValue < 0.01;
}
