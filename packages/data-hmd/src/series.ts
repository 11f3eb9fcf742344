import { type ExposureType, InputError, type Sex } from "@mort/core";
import type { HmdTitle } from "./hmd/title";
import type { Layer } from "./lay-out";
import { flag, option } from "./messages";
import type { PopulationDate } from "./publishers";
import type { Headed } from "./table/join-header";

export const quantities = ["deaths", "exposure", "rate"] as const;
export type Quantity = (typeof quantities)[number];

/** One quantity that a file or sheet offers. Its numbers are read only if it is chosen. */
export interface Series {
  readonly name: string;
  /** Undefined for numbers that nothing in the file names. */
  readonly quantity?: Quantity;
  /** The sexes that it is labelled with, if any. */
  readonly sexes: readonly Sex[];
  /** The sex that its title or file name mentions. */
  readonly sexHint?: Sex;
  /** What an exposure's column says it is. */
  readonly exposureType?: ExposureType;
  /** Whether it is a count of people, taken as exposure only where there is nothing better. */
  readonly isHeadCount?: boolean;
  /** When that count was made, if the file says. */
  readonly populationAt?: PopulationDate;
  /** What the country that it was cut to is called, in each column that names it. */
  readonly countries?: readonly string[];
  /** The table that it is in, unless that is an HMD text file. */
  readonly table?: Headed;
  /** Whether only a title says what it is. */
  readonly isTitled?: boolean;
  /** What its file's name says it is. A name may settle what would be refused. */
  readonly namedAs?: Quantity;
  /** Whether that name speaks of a population, which is worth a warning. */
  readonly isNamedPopulation?: boolean;
  /** Whether nothing in the file says what it is, so that its numbers must look the part. */
  readonly isGuessed?: boolean;
  /** Whether only its file's name tells it from the deaths. */
  readonly restsOnName?: boolean;
  readonly title?: HmdTitle;
  /** Whether that title is the HMD's own. */
  readonly isHmd?: boolean;
  /** The names of its table's columns, for messages. */
  readonly columns?: string;
  /** `quantity` is what it has been taken as. */
  read(sex: Sex | undefined, quantity?: Quantity): Layer;
}

/** The sexes to read: the one asked for, or both when a total is wanted and not given. */
export function chooseSexes(
  series: readonly Series[],
  asked: Sex | undefined,
): (Sex | undefined)[] {
  const found = [...new Set(series.flatMap(({ sexes }) => sexes))].sort();
  if (found.length === 0 || (asked && found.includes(asked))) return [asked];
  if (asked === undefined && found.length === 1) return found;
  // A quantity given once for both sexes would be counted twice in their sum.
  const isSplit = series.every(({ sexes, quantity }) => sexes.length > 0 || !quantity);
  if (asked === "total" && found.length === 2 && isSplit) return found;
  const { name } = series.find(({ sexes }) => sexes.length > 0) ?? series[0];
  throw asked
    ? new InputError(
        "sex-not-found",
        `${name} has no ${asked} series, only ${found.join(" and ")}.`,
      )
    : new InputError(
        "sex-required",
        `${name} holds several series. Set ${option("sex")} to female, male or total, as in ${flag("sex", found[0])}.`,
      );
}

function preferring(series: Series[], isBetter: (one: Series) => boolean): Series[] {
  return series.some(isBetter) ? series.filter(isBetter) : series;
}

function chooseOne(
  all: readonly Series[],
  quantity: Quantity,
  sex: Sex | undefined,
  type: ExposureType,
): Series | undefined {
  const ofSex = all.filter(
    (one) =>
      one.quantity === quantity && (one.sexes.length === 0 || one.sexes.includes(sex as Sex)),
  );
  const exact = preferring(ofSex, (one) => !one.isHeadCount);
  const found = preferring(exact, (one) => (one.exposureType ?? "central") === type);
  if (found.length <= 1) return found[0];
  const [first, second] = found;
  throw new InputError(
    "ambiguous-series",
    first.name === second.name
      ? `${first.name} offers the ${quantity} twice. Give it once, or name the column with ${option("columns")}.`
      : `Both ${first.name} and ${second.name} hold the ${quantity}. Give only one of them; in a ` +
          `workbook, choose with ${option("sheet")} and ${option("exposureSheet")}.`,
  );
}

function howToComplete({ title, name }: Series): string {
  const second = `the file of exposures with ${option("exposures")}`;
  if (title) return `Give the country's folder, or the deaths and ${second}.`;
  const within = name.includes(', sheet "')
    ? `Name the sheets with ${option("sheet")} and ${option("exposureSheet")}, or the columns`
    : "Name the columns";
  return `${within} with ${option("columns")}, or give ${second}. If this is the population, give it there, and the deaths first.`;
}

/** Two of deaths, exposure and rate for one sex: deaths and exposure if they are there. */
export function choosePair(
  all: readonly Series[],
  sex: Sex | undefined,
  type: ExposureType = "central",
): Partial<Record<Quantity, Series>> {
  const deaths = chooseOne(all, "deaths", sex, type);
  const exposure = chooseOne(all, "exposure", sex, type);
  // The HMD's rates give its exposure more closely than its 1 January counts do.
  if (deaths && exposure && !(exposure.isHeadCount && exposure.title)) return { deaths, exposure };
  const rate = chooseOne(all, "rate", sex, type);
  if (deaths && rate) return { deaths, rate };
  if (exposure && (deaths || rate)) return deaths ? { deaths, exposure } : { exposure, rate };
  const only = deaths ?? exposure ?? rate;
  const unnamed = all.find(({ quantity }) => quantity === undefined);
  const found = unnamed
    ? `Nothing says what the numbers in ${unnamed.name} are`
    : `${(only ?? all[0]).name} holds ${only ? `only the ${only.quantity}` : "none of them"}${sex ? ` for ${sex}` : ""}`;
  const nearest = unnamed ?? only ?? all[0];
  const columns = nearest.columns ? `: its columns are ${nearest.columns}` : "";
  throw new InputError(
    "missing-quantity",
    `Two of deaths, exposure and rate are needed. ${found}${columns}. ${howToComplete(nearest)}`,
  );
}
