/** One row of the loadings times a state. */
export function load(loadings, row, state) {
  const { starts, columns, weights } = loadings;
  let total = 0;
  for (let k = starts[row]; k < starts[row + 1]; k++) total += weights[k] * state[columns[k]];
  return total;
}
export function moveState(moves, state) {
  for (const { target, sources, weights } of moves) {
    let total = 0;
    for (let k = 0; k < sources.length; k++) total += weights[k] * state[sources[k]];
    state[target] = total;
  }
}
