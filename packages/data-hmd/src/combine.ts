import {
  type ExposureType,
  type Grid,
  InputError,
  listSome,
  type MortalityDataInput,
  mergeWarnings,
  type Sex,
  type Table,
  type Warning,
} from "@mort/core";
import { settleLastAge } from "./age-checks";
import { align } from "./align";
import { commonGroups, opened } from "./common-groups";
import { compareSexes, compareTitles, readChecked } from "./consistency";
import { byAgeAtDeath, yearsLived } from "./exposure";
import type { Layer } from "./lay-out";
import { flag, option } from "./messages";
import type { ParseOptions } from "./options";
import type { PopulationDate } from "./publishers";
import type { Quantity, Series } from "./series";

type Pair = Partial<Record<Quantity, Series>>;

/** E = D / m. With no deaths, a missing rate means no exposure, and a zero rate tells nothing. */
function exposureFromRates(
  grid: Grid,
  deaths: Table,
  rates: Table,
  isHmd: boolean,
): { exposure: Table; warnings: Warning[] } {
  const lost: string[] = [];
  const exposure = deaths.map((counts, row) =>
    counts.map((count, column) => {
      const rate = rates[row][column];
      if (count && rate) return count / rate;
      if (count === 0 && rate === null && isHmd) return 0;
      if (count !== null) lost.push(`age ${grid.ages[row]} in ${grid.years[column]}`);
      return null;
    }),
  );
  const derived =
    "The exposure is deaths over central rate, so it carries the rounding of the rates.";
  const warnings = [{ code: "exposure-from-rates", message: derived }];
  if (lost.length === 0) return { exposure, warnings };
  const message =
    `Where there are no deaths or no rate, the exposure cannot be recovered: ${listSome(lost, 3)}, in the whole file. ` +
    "Leaving out cells with no deaths overstates mortality at those ages.";
  return { exposure, warnings: [...warnings, { code: "exposure-not-recovered", message }] };
}

/** D = E m. With no exposure there are no deaths, whatever the rate. */
function deathsFromRates(exposure: Table, rates: Table): Table {
  return exposure.map((cells, row) =>
    cells.map((years, column) => {
      const rate = rates[row][column];
      if (years === null || years === 0) return years;
      return rate === null ? null : years * rate;
    }),
  );
}

function exposureTypeOf(pair: Pair, stated: ExposureType | undefined): ExposureType {
  const own = pair.rate ? "central" : pair.exposure?.exposureType;
  if (!own || !stated || own === stated) return own ?? stated ?? "central";
  const { name } = pair.rate ?? (pair.exposure as Series);
  const message = `${name} gives ${own} exposure, not ${stated}. Leave out ${option("exposureType")}: mort converts it where it needs to.`;
  throw new InputError("wrong-exposure-type", message);
}

/**
 * When the exposure's table counted its population, if it is a count. A count beside the deaths and
 * headed "1 January" is their initial exposure, unless the table goes on to the January after them.
 */
function countDate(
  pair: Pair,
  layers: readonly Layer[],
  options: ParseOptions,
): PopulationDate | undefined {
  const { exposure } = pair;
  if (options.populationAt && (!exposure || exposure.title)) {
    const message = `There is no table of population to date, so leave out ${option("populationAt")}.`;
    throw new InputError("invalid-option", message);
  }
  if (options.populationAt || options.exposureType) return options.populationAt;
  const isBeside = exposure?.exposureType === "initial" && exposure.name === pair.deaths?.name;
  return isBeside && layers[0].values.some((row) => row.at(-1) !== null)
    ? undefined
    : exposure?.populationAt;
}

/** What to say of a population that is used as it stands. */
function countWarnings(exposure: Series | undefined, date: PopulationDate | undefined): Warning[] {
  if (!exposure || exposure.title) return [];
  const isNamedCount = exposure.isHeadCount ?? exposure.isNamedPopulation;
  const others = `${flag("populationAt", "start")} for 1 January or ${flag("populationAt", "end")} for 31 December`;
  const rules = {
    middle: `${exposure.name} is taken as the population at mid-year, which stands for the year's exposure.`,
    initial: `The population in ${exposure.name} is taken as initial exposure: the lives from which that row's deaths came. If the deaths are by age at death, give ${flag("populationAt", "start")}.`,
    central: `The population in ${exposure.name} is taken as central exposure, as at mid-year. If it is not, give ${others}; or, for the lives from which each row's deaths came, set ${option("exposureType")} to initial.`,
  };
  if (date !== "middle" && !isNamedCount) return [];
  if (exposure.exposureType === "initial" && !exposure.populationAt) return [];
  return [
    {
      code: "exposure-from-population",
      message: rules[date === "middle" ? date : (exposure.exposureType ?? "central")],
    },
  ];
}

/** The pair's layers as deaths by age at death and years lived, on common groups. */
function prepare(
  pair: Pair,
  sex: Sex | undefined,
  options: ParseOptions,
): { layers: Layer[]; date?: PopulationDate; isConverted: boolean } {
  const both = Object.values(pair);
  const layers = both.map((series) => {
    const publisher = series.table?.sheet.publisher;
    const read = readChecked(series, sex);
    const isOpen = options.openAge ?? (publisher?.lastAgeIsOpen && read.endsBare);
    const layer = isOpen ? opened(read) : read;
    return series.quantity === "deaths" && (options.ageReached ?? publisher?.agesAreReached)
      ? byAgeAtDeath(layer)
      : layer;
  });
  if (options.ageReached && !pair.deaths) {
    throw new InputError(
      "invalid-option",
      `There are no deaths to move, so leave out ${option("ageReached")}.`,
    );
  }
  const date = countDate(pair, layers, options);
  const at = both.indexOf(pair.exposure as Series);
  const periods = layers[1 - at]?.grid;
  const isFromJuly =
    both[1 - at]?.table?.sheet.publisher?.periodsFromJuly && periods.yearWidths[0] > 1;
  const isConverted = date !== undefined && (date !== "middle" || Boolean(isFromJuly));
  if (date && isConverted) layers[at] = yearsLived(layers[at], date, periods);
  return {
    layers: commonGroups(
      layers,
      both.map(({ quantity }) => quantity !== "rate"),
    ),
    date,
    isConverted,
  };
}

/** Deaths and exposure for one sex, from any two of deaths, exposure and rate. */
export function combine(
  pair: Pair,
  sex: Sex | undefined,
  options: ParseOptions,
): MortalityDataInput {
  const both = Object.values(pair);
  const doubts = mergeWarnings(compareTitles(both[0], both[1]), compareSexes(both, sex));
  const { layers, date, isConverted } = prepare(pair, sex, options);
  const exposureType = date ? "central" : exposureTypeOf(pair, options.exposureType);
  const { grid, tables, warnings } = align(layers);
  warnings.push(...doubts);
  if (!isConverted && !options.exposureType && !options.populationAt)
    warnings.push(...countWarnings(pair.exposure, date));
  let [deaths, exposure] = tables;
  if (!pair.exposure) {
    const derived = exposureFromRates(grid, tables[0], tables[1], pair.rate?.title !== undefined);
    exposure = derived.exposure;
    warnings.push(...derived.warnings);
  } else if (!pair.deaths) {
    [deaths, exposure] = [deathsFromRates(tables[0], tables[1]), tables[0]];
    const message =
      "The deaths are exposure times central rate, so they carry the rounding of the rates.";
    warnings.push({ code: "deaths-from-rates", message });
  }
  const data = { ...grid, sex, exposureType, deaths, exposure, warnings };
  const isUnmarked = layers.every(
    (layer) => layer.endsBare && layer.grid.ages.at(-1) === grid.ages.at(-1),
  );
  return isUnmarked && !grid.openAge && options.openAge === undefined ? settleLastAge(data) : data;
}
