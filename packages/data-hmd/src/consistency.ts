// Checks that two series, each readable alone, belong together and are what they are taken for.
import { InputError, type MortalityData, type Sex, type Warning } from "@mort/core";
import type { Layer } from "./lay-out";
import { flag } from "./messages";
import type { Series } from "./series";
import { keyOf } from "./table/words";

/** Refuses two populations, and warns of two releases. */
export function compareTitles(first: Series, second: Series): Warning[] {
  const [own, theirs] = [first, second].map(({ title, countries = [] }) =>
    title ? [title.country] : countries.filter(Boolean),
  );
  const isAlike = (first.title === undefined) === (second.title === undefined);
  if (
    isAlike &&
    own[0] &&
    theirs[0] &&
    !own.some((name) => theirs.map(keyOf).includes(keyOf(name)))
  ) {
    const message = `${first.name} is for ${own[0]}, but ${second.name} is for ${theirs[0]}. Give two files of one population.`;
    // A code cannot be compared with a name.
    const [one, other] = [own, theirs].map(([name]) => /^[A-Z\d_]+$/.test(name));
    if (one === other) throw new InputError("different-countries", message);
    return [{ code: "different-countries", message }];
  }
  const [earlier, later] = [first, second].map(({ title }) => title?.release);
  if (!earlier || !later || earlier === later) return [];
  const message = `${first.name} is from the release of ${earlier} and ${second.name} from that of ${later}, so they may not match. Download both again.`;
  return [{ code: "different-releases", message }];
}

/** Refuses a pair for different sexes, and warns where a series with no label may be for another. */
export function compareSexes(both: readonly Series[], sex: Sex | undefined): Warning[] {
  const unlabelled = both.filter(({ sexes }) => sexes.length === 0);
  const [one, other] = unlabelled;
  if (one?.sexHint && other?.sexHint && one.sexHint !== other.sexHint) {
    const message = `${one.name} seems to be ${one.sexHint} data and ${other.name} ${other.sexHint} data. Give two for one sex, or rename them.`;
    throw new InputError("different-sexes", message);
  }
  if (one && !other && both[0].name === both[1].name) {
    const message = `${one.name} does not split the ${one.quantity} by sex, as it does the other column. Give each sex its own.`;
    throw new InputError("different-sexes", message);
  }
  return unlabelled.flatMap(({ name, sexHint }) => {
    const isInDoubt = sexHint ? sex && sexHint !== sex : both.some(({ sexes }) => sexes.length > 1);
    const doubt = sexHint ? `seems to be ${sexHint} data` : "names no sex";
    return isInDoubt
      ? [{ code: "sex-assumed", message: `${name} ${doubt}, and was taken as ${sex}.` }]
      : [];
  });
}

/** Numbers that nothing in their file names must look like what they are taken for. */
function checkGuess({ name, quantity }: Series, { values }: Layer): void {
  const positive = values.flat().filter((value): value is number => Boolean(value));
  const areRates = positive.filter((value) => value < 1).length > positive.length / 2;
  if (positive.length === 0 || areRates === (quantity === "rate")) return;
  const counts = quantity === "exposure" ? quantity : "deaths";
  throw new InputError(
    "rates-as-deaths",
    `Nothing in ${name} says what its numbers are, and they ${areRates ? "look like rates" : "do not look like rates"}. ` +
      `Say what it holds, with ${flag("holds", areRates ? "rate" : counts)} or ${flag("holds", areRates ? counts : "rate")}.`,
  );
}

function nameWarnings({ name, restsOnName }: Series): Warning[] {
  const message = `Only the name of ${name} says that it holds exposures; under another it would be read as deaths. Confirm it with ${flag("holds", "exposure")}.`;
  return restsOnName ? [{ code: "quantity-from-name", message }] : [];
}

/** Reads a series, refusing a unit of the wrong kind: "deaths per 1000" is a rate, not a count. */
export function readChecked(series: Series, sex: Sex | undefined): Layer {
  const layer = series.read(sex, series.quantity);
  if (series.isGuessed) checkGuess(series, layer);
  const { scale = 1 } = layer;
  if (series.quantity === "rate" ? scale <= 1 : scale >= 1)
    return { ...layer, warnings: [...layer.warnings, ...nameWarnings(series)] };
  throw new InputError(
    "wrong-unit",
    `The unit of the ${series.quantity} in ${series.name} does not suit it. Name a rate as in ` +
      '"rate per 1000", and a count as in "deaths (thousands)".',
  );
}

/** Refuses what no population shows: more deaths than exposure below age 90, or next to none at all. */
export function checkPlausible(data: MortalityData, names: string): void {
  let [excess, mostDeaths, mostExposure] = [0, 0, 0];
  data.deaths.forEach((counts, row) => {
    counts.forEach((count, column) => {
      const exposure = data.exposure[row][column];
      if (count === null || exposure === null) return;
      if (data.ages[row] < 90) excess += Math.sign(count - exposure);
      mostDeaths = Math.max(mostDeaths, count);
      mostExposure = Math.max(mostExposure, exposure);
    });
  });
  if (excess > 0) {
    throw new InputError(
      "swapped-files",
      `In ${names}, most cells have more deaths than exposure. The two may be swapped, or in ` +
        'different units: state a unit in the column\'s name, as in "exposure (thousands)".',
    );
  }
  if (mostDeaths > 0 && mostDeaths < 1 && mostDeaths < 1e-4 * mostExposure) {
    throw new InputError(
      "rates-as-deaths",
      `In ${names}, no cell has as much as one death, so the deaths look like rates. If they are ` +
        'central death rates, put "rate" in the name of their column or sheet.',
    );
  }
}
