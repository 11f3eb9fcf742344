// Exposure from counts of the population, and deaths by age reached as deaths by age at death.
import { type Grid, InputError, listSome, sum, type Table } from "@mort/core";
import type { Layer } from "./lay-out";
import { flag } from "./messages";
import type { PopulationDate } from "./publishers";

const dateNames = { start: "1 January", middle: "1 July", end: "31 December" };

/** The area under straight lines between counts, each a year and a number. */
function trapezoids(years: readonly number[], counts: Table[number]): number | null {
  if (counts.includes(null)) return null;
  return sum(
    years
      .slice(1)
      .map(
        (year, i) => ((year - years[i]) * ((counts[i] as number) + (counts[i + 1] as number))) / 2,
      ),
  );
}

/**
 * The years lived in each of `periods`, by a population that changes steadily between its counts.
 * A period needs a count at each end. For one year, that is the mean of the two.
 */
export function yearsLived(layer: Layer, date: PopulationDate, periods: Grid): Layer {
  const { name, grid, values } = layer;
  const counted = grid.years.filter((_, column) => values.some((row) => row[column] !== null));
  // The count of 31 December opens the next year.
  const shift = date === "end" ? -1 : 0;
  const spans = periods.years.map((year, i) => {
    const [first, last] = [year + shift, year + periods.yearWidths[i] + shift];
    const within = counted.filter((one) => one >= first && one <= last);
    return within[0] === first && within.at(-1) === last ? within : undefined;
  });
  const [from, to] = [spans.findIndex(Boolean), spans.findLastIndex(Boolean) + 1];
  if (from < 0 || grid.yearWidths.some((width) => width > 1)) {
    throw new InputError(
      "different-grids",
      `${name} counts the population on ${dateNames[date]} of ${counted[0]} to ${counted.at(-1)}, and no year of the deaths ` +
        `has a count at both ends. Add the missing year, or take the counts as they stand with ${flag("exposureType", "central")}.`,
    );
  }
  const alone: string[] = [];
  const lived = (row: number, years: readonly number[] | undefined): number | null => {
    if (!years) return null;
    const counts = years.map((year) => values[row][grid.years.indexOf(year)]);
    const known = counts.filter((count) => count !== null);
    if (known.length !== 1 || years[1] - years[0] > 1 || years.length > 2)
      return trapezoids(years, counts);
    alone.push(`age ${grid.ages[row]} in ${years[0] - shift}`);
    return known[0];
  };
  const exposure = values.map((_, row) => spans.slice(from, to).map((years) => lived(row, years)));
  const exception =
    alone.length > 0
      ? ` Where one of the two is missing, the other stands alone: ${listSome(alone, 3)}.`
      : "";
  const rule = periods.yearWidths.some((width) => width > 1)
    ? "the years lived in a period follow straight lines between the counts from its start to its end"
    : `a year's exposure is the mean of its count and the ${date === "end" ? "year before's" : "next year's"}`;
  const message = `${name} is taken as the population on ${dateNames[date]}, so ${rule}.${exception}`;
  return {
    ...layer,
    grid: {
      ...grid,
      years: periods.years.slice(from, to),
      yearWidths: periods.yearWidths.slice(from, to),
    },
    values: exposure,
    warnings: [...layer.warnings, { code: "exposure-from-population", message }],
  };
}

/**
 * Deaths by age at death, from deaths by the age reached in the year, which is the year less the year
 * of birth. Half of those who reach x die before the birthday. Infants die early, so of those who
 * reach 1, only as many as half of those who reach 2 are taken to die after it.
 */
export function byAgeAtDeath(layer: Layer): Layer {
  const { name, grid, values } = layer;
  if (grid.ages.length < 3 || grid.ageWidths.some((width) => width > 1)) {
    const message = `${name} must have three or more single ages to be moved from age reached to age at death.`;
    throw new InputError("invalid-option", message);
  }
  const last = grid.ages.length - 1;
  const afterBirthday = (row: number, column: number): number => {
    const count = (at: number): number => values[at]?.[column] ?? Number.NaN;
    if (grid.ages[row] === 0) return count(row);
    if (grid.openAge && row === last) return 0;
    return (
      (grid.ages[row] === 1 && row + 1 < last ? Math.min(count(row), count(row + 1)) : count(row)) /
      2
    );
  };
  const moved = values.slice(0, -1).map((cells, row) =>
    cells.map((_, column) => {
      const total =
        afterBirthday(row, column) +
        (values[row + 1][column] ?? Number.NaN) -
        afterBirthday(row + 1, column);
      return Number.isNaN(total) ? null : total;
    }),
  );
  const message = `The ages in ${name} are those reached in the year, so about half of each age's deaths were moved to the age below.`;
  return {
    ...layer,
    grid: { ...grid, ages: grid.ages.slice(0, -1), ageWidths: grid.ageWidths.slice(0, -1) },
    values: moved,
    warnings: [...layer.warnings, { code: "deaths-by-age-reached", message }],
  };
}
