import { Batch, batchSize } from "./batch";
import { Covariance } from "./covariance";
import { load, moveState, type Observations, type System } from "./system";

/** Each row's error of prediction from the rows before it, and the variance of that error. */
export interface Innovations {
  readonly errors: Float64Array;
  /** Infinite for a row that was not observed. */
  readonly variances: Float64Array;
}

/** The innovations, and the posterior of the last year's state. */
export interface Filtered extends Innovations {
  readonly mean: Float64Array;
  /** By rows, whole. */
  readonly covariance: Float64Array;
}

/** Room for what the smoother needs. */
export interface Trace {
  /** Each row's P z / √F. */
  readonly gains: Float64Array;
  /** Each year's variances of the state, given the rows up to its end. */
  readonly stateVariances: Float64Array;
}

export function createTrace({ size, transitions, loadings }: System): Trace {
  return {
    gains: new Float64Array(size * (loadings.starts.length - 1)),
    stateVariances: new Float64Array(size * transitions.length),
  };
}

function anyObserved({ variances }: Observations, first: number, end: number): boolean {
  for (let row = first; row < end; row++) if (variances[row] !== Infinity) return true;
  return false;
}

/**
 * The Kalman filter, taking observations one at a time, so that no matrix is inverted. A row costs
 * half the square of the state's size.
 */
export function filter(system: System, observations: Observations, trace?: Trace): Filtered {
  const { size, transitions, loadings } = system;
  const { firstHeldOut = observations.values.length } = observations;
  const mean = new Float64Array(size);
  const covariance = new Covariance(size);
  const errors = new Float64Array(observations.values.length);
  const variances = new Float64Array(errors.length).fill(Infinity);
  const batch = new Batch(size);
  const gains = Array.from({ length: batchSize }, () => new Float64Array(size));
  for (let year = 0; year < transitions.length; year++) {
    for (const transition of transitions[year]) {
      moveState(transition.moves, mean);
      covariance.advance(transition);
    }
    const yearEnd = loadings.yearStarts[year + 1];
    for (let first = loadings.yearStarts[year]; first < yearEnd; first += batchSize) {
      const end = Math.min(first + batchSize, yearEnd);
      if (!anyObserved(observations, first, end)) continue;
      batch.gather(loadings, first, end);
      covariance.times(batch, gains);
      for (let row = first; row < end; row++) {
        const gain = gains[row - first];
        if (observations.variances[row] === Infinity) {
          gain.fill(0);
          continue;
        }
        for (let k = 0; k < row - first; k++) {
          const earlier = gains[k];
          const overlap = load(loadings, row, earlier);
          for (let j = 0; j < size; j++) gain[j] -= overlap * earlier[j];
        }
        variances[row] = load(loadings, row, gain) + observations.variances[row];
        errors[row] = observations.values[row] - load(loadings, row, mean);
        // A row that is held out has no gain.
        const scale = row < firstHeldOut ? 1 / Math.sqrt(variances[row]) : 0;
        const surprise = errors[row] * scale;
        for (let j = 0; j < size; j++) {
          gain[j] *= scale;
          mean[j] += surprise * gain[j];
        }
        trace?.gains.set(gain, row * size);
      }
      if (first < firstHeldOut) covariance.downdate(gains);
    }
    for (let j = 0; trace && j < size; j++) {
      trace.stateVariances[year * size + j] = covariance.values[j * size + j];
    }
  }
  covariance.mirror();
  return { errors, variances, mean, covariance: covariance.values };
}

/** The log marginal likelihood of the observations. */
export function logMarginal({ errors, variances }: Innovations): number {
  let total = 0;
  for (let row = 0; row < errors.length; row++) {
    if (variances[row] === Infinity) continue;
    total -= (Math.log(2 * Math.PI * variances[row]) + errors[row] ** 2 / variances[row]) / 2;
  }
  return total;
}
