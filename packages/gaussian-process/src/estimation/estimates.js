import { transitionsOf } from "../model/dynamics";
export function valueIn({ first, values }, index, otherwise = 0) {
  return index >= first && index < first + values.length ? values[index - first] : otherwise;
}
/** The part of each cell's log m that is not in the state. */
export function offsetsOf({ cells, groups }, sources) {
  const byRow = groups.map((ofBlock, block) =>
    ofBlock.map(({ ages, shares }) =>
      ages.reduce(
        (total, age, i) => total + shares[i] * valueIn(sources[block].ageEffects, age),
        0,
      ),
    ),
  );
  const offsets = new Float64Array(cells.length);
  cells.forEach(({ block, row, born, standard }, i) => {
    const cohort = born === null ? 0 : valueIn(sources[block].cohortEffects, born);
    offsets[i] = standard + byRow[block][row] + cohort;
  });
  return offsets;
}
/** The working values of Fisher scoring, log m + (D - μ) / μ. An empty cell needs no special case. */
export function observationsOf(design, { sources, logRates }) {
  const values = offsetsOf(design, sources);
  const variances = new Float64Array(values.length).fill(Infinity);
  design.cells.forEach(({ block, area, deaths, exposure }, i) => {
    if (exposure === 0) return;
    const expected = exposure * Math.exp(logRates[i]);
    values[i] = logRates[i] + deaths / expected - 1 - values[i];
    variances[i] = sources[block].dispersion / expected + sources[block].scatter ** 2 / area;
  });
  return { values, variances };
}
export function systemOf({ space, sources, loadings }, { logScales, yearWeights }) {
  const transitions = transitionsOf(space, logScales, yearWeights.values);
  return { size: space.blockSize * sources.length, transitions, loadings };
}
