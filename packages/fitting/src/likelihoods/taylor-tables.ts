// Math.exp and Math.log are calls out of compiled code, and were most of the time of an iteration.
// These tables hold a Taylor series at every sixteenth of the predictor from -14 to 2. That close
// to a knot, eight terms are exact to rounding. The sizes are written as numbers because a bundler
// turns a module's constants into variables, which slows the loops.

/** The knot nearest to a predictor, or -1 outside the tables. */
export function knotOf(predictor: number): number {
  const place = (predictor + 14) * 16 + 0.5;
  return place >= 0 && place < 256 ? place | 0 : -1;
}

function predictorAt(knot: number): number {
  return knot / 16 - 14;
}

/** A tabulated function's value. */
export function tableValue(table: Float64Array, knot: number, predictor: number): number {
  const at = knot << 3;
  const x = predictor - predictorAt(knot);
  const square = x * x;
  const early = table[at + 1] + x * table[at + 2] + square * table[at + 3];
  const late = table[at + 4] + x * table[at + 5] + square * (table[at + 6] + x * table[at + 7]);
  return table[at] + (x * early + square * square * late);
}

/** Its derivative by the predictor. */
export function tableSlope(table: Float64Array, knot: number, predictor: number): number {
  const at = knot << 3;
  const x = predictor - predictorAt(knot);
  const square = x * x;
  const early = 2 * table[at + 2] + 3 * x * table[at + 3] + 4 * square * table[at + 4];
  const late = 5 * table[at + 5] + 6 * x * table[at + 6] + 7 * square * table[at + 7];
  return table[at + 1] + (x * early + square * square * late);
}

function tabulate(series: (predictor: number) => number[]): Float64Array {
  const table = new Float64Array(256 * 8);
  for (let knot = 0; knot < 256; knot++) table.set(series(predictorAt(knot)), knot * 8);
  return table;
}

function expSeries(predictor: number): number[] {
  const value = Math.exp(predictor);
  return [1, 1, 2, 6, 24, 120, 720, 5040].map((factorial) => value / factorial);
}

/** Of m = log(1 + exp η), from m' = q and q' = q - q². */
function softplusSeries(predictor: number): number[] {
  const odds = Math.exp(predictor);
  const q = [odds / (1 + odds)];
  for (let k = 0; k < 6; k++) {
    q.push(q.reduce((rest, value, j) => rest - value * q[k - j], q[k]) / (k + 1));
  }
  return [Math.log1p(odds), ...q.map((value, k) => value / (k + 1))];
}

/** Of log f, from f (log f)' = f'. */
function logSeries(f: readonly number[]): number[] {
  const log = [Math.log(f[0])];
  for (let k = 1; k < f.length; k++) {
    const known = log.reduce((total, value, j) => total + j * value * f[k - j], 0);
    log.push((f[k] - known / k) / f[0]);
  }
  return log;
}

/** m under the log link. */
export const expTable = tabulate(expSeries);
/** m under the logit link. Its slope is q. */
export const softplusTable = tabulate(softplusSeries);
/** log m under the logit link. Its slope is q / m. */
export const logSoftplusTable = tabulate((predictor) => logSeries(softplusSeries(predictor)));
