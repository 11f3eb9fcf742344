import { centralExposure, dot, sequence, sum } from "@mort/core";
import { standardPace, standardRate } from "./prior";
import { agesOfRow, createSpace, oldestSpreadAge } from "./space";

function ageGroup({ prior, splines: basis }, data, row) {
  const ages = sequence(...agesOfRow(data, row));
  const rates = ages.map((age) => standardRate(age, prior));
  const lives = rates.map((rate, i) => Math.exp(-sum(rates.slice(0, i)) - rate / 2));
  const deaths = dot(rates, lives);
  const shares = rates.map((rate, i) => (rate * lives[i]) / deaths);
  const splines = new Float64Array(basis.peaks.length);
  ages.forEach((age, i) => {
    const { first, values } = basis.at(age);
    for (let k = 0; k < 4; k++) splines[first + k] += shares[i] * values[k];
  });
  return {
    ages,
    shares,
    logRate: Math.log(deaths / sum(lives)),
    pace: dot(shares, ages.map(standardPace)),
    splines,
    isSpread: data.openAge && row === data.ages.length - 1 && ages[0] < oldestSpreadAge,
  };
}
/** Whether a column of the data holds one of the years. */
export function holdsAny(data, column, years) {
  const first = data.years[column];
  return years.some((year) => year >= first && year < first + data.yearWidths[column]);
}
function cellsOf(space, data, groups, block, skipYears) {
  const exposures = centralExposure(data);
  return data.years.flatMap((year, column) => {
    const width = data.yearWidths[column];
    const middle = year + (width - 1) / 2 - space.years[0];
    const isSkipped = holdsAny(data, column, skipYears);
    return groups.map(({ ages, logRate, pace }, row) => {
      const deaths = data.deaths[row][column];
      const exposure = isSkipped || deaths === null ? 0 : (exposures[row][column] ?? 0);
      const area = ages.length * width;
      return {
        block,
        row,
        column,
        time: Math.floor(middle),
        born: area === 1 ? year - ages[0] : null,
        area,
        standard: logRate - pace * middle,
        deaths: exposure > 0 ? (deaths ?? 0) : 0,
        exposure,
      };
    });
  });
}
/** A group of years is seen in its middle year, with the average of that many years' effects. */
function loadingsOf({ space, sources, groups, cells }) {
  const { starts: at, blockSize, cohorts, factors } = space;
  const yearLoadings = groups.map((ofBlock) =>
    ofBlock.map(({ splines }) =>
      factors.year[0].map((_, k) => sum(splines.map((value, i) => value * factors.year[i][k]))),
    ),
  );
  const holds = sequence(0, space.ages[1]).map((age) => cohorts.hold(age));
  const starts = new Int32Array(cells.length + 1);
  const yearStarts = new Int32Array(space.years[1] - space.years[0] + 2);
  const columns = [];
  const weights = [];
  const dense = new Float64Array(blockSize);
  cells.forEach(({ block, row, column, time }, i) => {
    const { ages, shares, splines, isSpread } = groups[block][row];
    dense.fill(0).set(splines, at.level);
    const ofYear = yearLoadings[block][row];
    const averaged = 1 / Math.sqrt(sources[block].yearWidths[column]);
    for (let k = 0; k < ofYear.length; k++) dense[at.year + k] = averaged * ofYear[k];
    ages.forEach((age, j) => {
      const { first, values } = cohorts.at(space.years[0] + time - age);
      for (let k = 0; k < 4; k++) {
        dense[at.cohort + cohorts.slot(first + k)] += shares[j] * holds[age] * values[k];
      }
    });
    dense[at.open] = Number(isSpread);
    for (let j = 0; j < blockSize; j++) {
      if (dense[j] === 0) continue;
      columns.push(block * blockSize + j);
      weights.push(dense[j]);
    }
    starts[i + 1] = columns.length;
    yearStarts[time + 1]++;
  });
  for (let t = 1; t < yearStarts.length; t++) yearStarts[t] += yearStarts[t - 1];
  return {
    starts,
    columns: new Int32Array(columns),
    weights: new Float64Array(weights),
    yearStarts,
  };
}
export function createDesign(sources, skipYears, prior) {
  const space = createSpace(sources, prior);
  const groups = sources.map((data) => data.ages.map((_, row) => ageGroup(space, data, row)));
  const cells = sources
    .flatMap((data, block) => cellsOf(space, data, groups[block], block, skipYears))
    .sort((a, b) => a.time - b.time);
  return { space, sources, groups, cells, loadings: loadingsOf({ space, sources, groups, cells }) };
}
