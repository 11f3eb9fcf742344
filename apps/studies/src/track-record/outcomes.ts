import { type Cell, type MortalityData, type RatePaths, sequence, sum } from "@mort/core";

/** A year's death rate in a group of ages, in a stationary population at its single ages' rates. */
function groupRate(rates: Float64Array): number {
  let [alive, lived] = [1, 0];
  for (const rate of rates) {
    lived += (alive * -Math.expm1(-rate)) / rate;
    alive *= Math.exp(-rate);
  }
  return (1 - alive) / lived;
}

/** What happened in the data's cells that hold some single ages and years. Those may be groups. */
export class Outcomes {
  readonly deaths: readonly number[];
  readonly exposure: readonly number[];
  private readonly places: readonly number[];

  constructor(
    private readonly data: MortalityData,
    cells: readonly Cell[],
  ) {
    this.places = [...new Set(cells.map((cell) => this.placeOf(cell)))];
    const [deaths, exposure] = [data.deaths.flat(), data.exposure.flat()];
    this.deaths = this.places.map((place) => deaths[place] ?? 0);
    this.exposure = this.places.map((place) => exposure[place] ?? 0);
  }

  private placeOf({ age, year }: Cell): number {
    const { ages, years } = this.data;
    const row = ages.findLastIndex((first) => first <= age);
    return row * years.length + years.findLastIndex((first) => first <= year);
  }

  /** Where each single age and year is among the outcomes. */
  positions(cells: readonly Cell[]): number[] {
    return cells.map((cell) => this.places.indexOf(this.placeOf(cell)));
  }

  /** Gives a path's death rate in each of the outcomes' cells. */
  reader(paths: RatePaths): (path: number) => number[] {
    const { ages, ageWidths, years, yearWidths } = this.data;
    const cells: Cell[] = [];
    const runs = this.places.map((place) => {
      const [row, column] = [Math.floor(place / years.length), place % years.length];
      return sequence(years[column], years[column] + yearWidths[column] - 1).map((year) => {
        const from = cells.length;
        for (let k = 0; k < ageWidths[row]; k++) cells.push({ age: ages[row] + k, year });
        return [from, cells.length];
      });
    });
    const read = paths.reader(cells);
    const rates = new Float64Array(cells.length);
    const rateOf = ([from, to]: number[]): number =>
      to - from === 1 ? rates[from] : groupRate(rates.subarray(from, to));
    return (path) => {
      read(path, rates);
      return runs.map((byYear) => sum(byYear.map(rateOf)) / byYear.length);
    };
  }
}
