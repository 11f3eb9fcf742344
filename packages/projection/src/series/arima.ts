import {
  ComputationError,
  checkInteger,
  checkOptions,
  deepFreeze,
  InputError,
  type Minimum,
  minimise,
  minimiseScalar,
} from "@mort/core";
import { arimaLikelihood, firstOrderLikelihood } from "./arima-likelihood";
import { fromPartials } from "./arma";
import { differencesNeeded } from "./kpss";
import { checkSeries, isKnown, knownSpan, type Series } from "./series";

/** The numbers of autoregressive terms, of differences, and of moving average terms. */
export type ArimaOrder = readonly [p: number, d: number, q: number];

/**
 * With w the series differenced d times, less the constant:
 * w(t) = ar₁ w(t-1) + ... + e(t) + ma₁ e(t-1) + ..., where e has the given variance.
 */
export interface ArimaModel {
  readonly order: ArimaOrder;
  readonly ar: readonly number[];
  readonly ma: readonly number[];
  /** The mean if d = 0 and the drift if d = 1. Otherwise, or if left out of the model, 0. */
  readonly constant: number;
  readonly variance: number;
}

export interface ArimaFit extends ArimaModel {
  /** Whether the order was chosen from the data. */
  readonly automatic: boolean;
  readonly logLik: number;
  /** AIC with the correction for small samples. */
  readonly aicc: number;
  /** The number of values, less the d that differencing uses up. */
  readonly nObservations: number;
}

export interface ArimaOptions {
  /** Default: `"auto"`, which takes d from KPSS tests, and p and q up to 2 by AICc. */
  readonly order?: ArimaOrder | "auto";
  /** Whether to estimate a mean (d = 0) or a drift (d = 1). Default: true. */
  readonly constant?: boolean;
  /** The largest d of an automatic order, from 0 to 2. Default: 2, which has no drift. */
  readonly maxDifferences?: number;
}

/** Keeps partial autocorrelations off ±1, where the stationary variance is infinite. */
const EDGE = 1 - 1e-6;

export function checkOrder(name: string, order: ArimaOrder | "auto"): ArimaOrder | "auto" {
  if (order === "auto") return order;
  if (!Array.isArray(order) || order.length !== 3) {
    throw new InputError(
      "invalid-option",
      `${name} must be "auto" or three whole numbers p, d, q, but is ${JSON.stringify(order)}.`,
    );
  }
  return [
    checkInteger(`p in ${name}`, order[0], { min: 0, max: 5 }),
    checkInteger(`d in ${name}`, order[1], { min: 0, max: 2 }),
    checkInteger(`q in ${name}`, order[2], { min: 0, max: 5 }),
  ];
}

/** The fewest values for which the variance has degrees of freedom and AICc is finite. */
export function valuesNeeded([p, d, q]: ArimaOrder): number {
  return p + d + q + 4;
}

/** The best partial autocorrelations. Moving averages often have several maxima. */
function search(deviance: (partials: readonly number[]) => number, p: number, q: number): Minimum {
  if (p + q === 0) return { x: [], value: deviance([]), converged: true };
  if (p === 1 && q === 0) {
    const { x, value } = minimiseScalar((partial) => deviance([partial]), [-EDGE, EDGE], 1e-6);
    return { x: [x], value, converged: true };
  }
  // A sine, unlike tanh, reaches a maximum on the edge in a finite number of steps.
  const bound = (angles: readonly number[]): number[] => angles.map((x) => EDGE * Math.sin(x));
  const firstTerms = [
    [0, 0],
    ...(q > 0
      ? [
          [1, 1],
          [-1, -1],
          [1, 0],
          [0, 1],
        ]
      : []),
  ];
  const found = firstTerms
    .map(([ar, ma]) => Array.from({ length: p + q }, (_, i) => (i === p ? ma : i === 0 ? ar : 0)))
    .map((start) =>
      minimise((x) => deviance(bound(x)), start, { tolerance: 1e-9, step: 1e-7, curvature: 100 }),
    )
    .map((minimum) => ({ ...minimum, x: bound(minimum.x) }))
    .sort((a, b) => a.value - b.value);
  // A unit root that a moving average cancels can score highest, and describes nothing.
  return (
    found.find(({ x }) => x.slice(0, p).every((value) => Math.abs(value) < 0.9999)) ?? found[0]
  );
}

function fitOrder(series: Series, order: ArimaOrder, constant: boolean): ArimaFit | undefined {
  const [p, d, q] = order;
  const hasConstant = constant && d < 2;
  const isFirstOrder = p === 1 && q === 0 && series.every(isKnown);
  const likelihood = (isFirstOrder ? firstOrderLikelihood : arimaLikelihood)(
    series,
    d,
    hasConstant,
  );
  const coefficients = (partials: readonly number[]): [number[], number[]] => [
    fromPartials(partials.slice(0, p)),
    fromPartials(partials.slice(p)).map((value) => -value),
  ];
  const best = search((x) => -2 * (likelihood(...coefficients(x))?.logLik ?? -Infinity), p, q);
  const [ar, ma] = coefficients(best.x);
  const profile = likelihood(ar, ma);
  if (!profile || !best.converged) return undefined;
  const nObservations = series.filter(isKnown).length - d;
  const k = p + q + Number(hasConstant) + 1;
  const aicc = -2 * profile.logLik + (2 * k * nObservations) / (nObservations - k - 1);
  return { order, ar, ma, ...profile, automatic: false, aicc, nObservations };
}

/** Whether 1 - c₁z - c₂z² - ... has every root beyond a radius, for up to two coefficients. */
function hasRootsBeyond(radius: number, [first = 0, second = 0]: readonly number[]): boolean {
  const [a, b] = [first * radius, second * radius ** 2];
  return Math.abs(b) < 1 && Math.abs(a) < 1 - b;
}

function chooseOrder(
  series: Series,
  constant: boolean,
  maxDifferences: number,
): ArimaFit | undefined {
  const needed = differencesNeeded(series);
  const d = Math.min(needed, maxDifferences);
  // An autoregressive root near 1 would stand in for a difference that was refused. Beyond 1.25, a
  // departure halves in about three steps.
  const arRadius = d < needed ? 1.25 : 1.01;
  const count = series.filter(isKnown).length;
  const [best] = [0, 1, 2]
    .flatMap((p) => [0, 1, 2].map((q): ArimaOrder => [p, d, q]))
    .filter((order) => valuesNeeded(order) <= count)
    .flatMap((order) => fitOrder(series, order, constant) ?? [])
    .filter(
      ({ ar, ma }) =>
        hasRootsBeyond(arRadius, ar) &&
        hasRootsBeyond(
          1.01,
          ma.map((value) => -value),
        ),
    )
    .sort((a, b) => a.aicc - b.aicc);
  return best && { ...best, automatic: true };
}

/** The fewest values from which an order is chosen. */
export const VALUES_FOR_AUTO = 10;

/**
 * Fits ARIMA(p, d, q) with a mean or drift by exact maximum likelihood, as R's `arima` does.
 * The series may have gaps, given as null. The variance divides by the number of observations.
 */
export function fitArima(series: Series, options: ArimaOptions = {}): ArimaFit {
  checkOptions("fitArima", options, ["order", "constant", "maxDifferences"]);
  checkSeries(series);
  const order = checkOrder("order", options.order ?? "auto");
  const { constant = true, maxDifferences = 2 } = options;
  checkInteger("maxDifferences", maxDifferences, { min: 0, max: 2 });
  const name = order === "auto" ? "ARIMA of automatic order" : `ARIMA(${order})`;
  const needed = order === "auto" ? VALUES_FOR_AUTO : valuesNeeded(order);
  const count = series.filter(isKnown).length;
  if (count < needed) {
    throw new InputError(
      "series-too-short",
      `${name} needs at least ${needed} values, but the series has ${count}.`,
    );
  }
  const span = knownSpan(series);
  const fit =
    order === "auto"
      ? chooseOrder(span, constant, maxDifferences)
      : fitOrder(span, order, constant);
  if (fit) return deepFreeze(fit);
  throw new ComputationError(
    "arima-failed",
    `The likelihood of ${name} has no maximum for this series, which may have no random ` +
      "variation. Try a lower order.",
  );
}
