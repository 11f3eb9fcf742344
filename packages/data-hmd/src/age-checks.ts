// Checks that ages are what they are labelled as, from the deaths and exposures at them.
import {
  type Grid,
  InputError,
  type MortalityData,
  type MortalityDataInput,
  sum,
} from "@mort/core";
import { flag } from "./messages";

/** Deaths and exposure at one age, over the years that have both at all of these ages. */
function totalsAt(
  data: MortalityDataInput,
  rows: readonly number[],
): { deaths: number; exposure: number; rate: number }[] {
  const columns = data.years.flatMap((_, column) =>
    rows.every((row) => data.deaths[row][column] !== null && data.exposure[row][column])
      ? [column]
      : [],
  );
  return rows.map((row) => {
    const [deaths, exposure] = [data.deaths, data.exposure].map((table) =>
      sum(columns.map((column) => table[row][column] ?? 0)),
    );
    return { deaths, exposure, rate: deaths / exposure };
  });
}

/**
 * Whether the last group plainly holds all higher ages: far more lives than can have survived from
 * the group before it, or somewhat more and a rate that leaps off the trend beyond chance.
 */
export function isPlainlyOpen(data: MortalityDataInput): boolean {
  const last = data.ages.length - 1;
  if (last < 2 || data.ages[last] < 60) return false;
  const [earlier, previous, final] = totalsAt(data, [last - 2, last - 1, last]);
  if (Math.min(earlier.deaths, previous.deaths, final.deaths) < 20) return false;
  const width = data.ages[last] - data.ages[last - 1];
  const surplus = final.exposure / (previous.exposure * Math.exp(-width * previous.rate));
  const leap =
    Math.log(final.rate / previous.rate) -
    Math.max(Math.log(previous.rate / earlier.rate), 0.05 * width);
  const error = Math.sqrt(1 / final.deaths + 4 / previous.deaths + 1 / earlier.deaths);
  // At younger ages, new pensioners can also swell a group.
  return (
    (surplus > 2 && previous.rate > 0.05) || (surplus > 1.1 && leap > Math.log(1.15) + 3 * error)
  );
}

/**
 * Opens a last group that is labelled by its first age alone, if it plainly is open, or if wide groups
 * run from birth to old age. The numbers cannot show whether any other wide group of old ages is.
 */
export function settleLastAge(data: MortalityDataInput & Grid): MortalityDataInput {
  const { ages, ageWidths, warnings = [] } = data;
  const [age, width] = [ages[ages.length - 1], ageWidths[ages.length - 1]];
  const isOldAndWide = width > 1 && age >= 75;
  const reason = isPlainlyOpen(data)
    ? `Age ${age} holds far more lives than one group can`
    : isOldAndWide && ages[0] === 0 && `The groups run from birth to ${age}`;
  if (reason) {
    const message = `${reason}, so the last group is taken as open, ${age}+. If it is closed, give --no-open-age (openAge: false).`;
    const assumed = { code: "open-age-assumed", message, ages: [age] };
    return {
      ...data,
      openAge: true,
      ageWidths: ageWidths.with(-1, 1),
      warnings: [...warnings, assumed],
    };
  }
  if (!isOldAndWide) return data;
  const message = `The last group is taken as ${age}-${age + width - 1}. If it is open, ${age}+, give --open-age (openAge: true); if not, --no-open-age.`;
  return { ...data, warnings: [...warnings, { code: "last-age-closed", message, ages: [age] }] };
}

/** Refuses ages 1, 2, 3 and so on whose rates climb to those of the very old: they number groups. */
export function checkNotGroupNumbers(
  name: string,
  ages: readonly number[],
  rates: readonly number[],
): void {
  const last = ages.length - 1;
  const areNumbers = last >= 7 && ages[0] <= 1 && ages[last] < 40 && ages[last] - ages[0] === last;
  if (!areNumbers || !(rates[last] > 0.05 && rates[last] > 5 * Math.min(...rates))) return;
  throw new InputError(
    "ambiguous-ages",
    `In ${name}, the death rate at "age" ${ages[last]} is ${Number(rates[last].toPrecision(2))}, so ${ages[0]} to ${ages[last]} look like the numbers of ` +
      `age groups. Write each group's ages, as in 85-89. If they really are ages, give ${flag("ageWidth", 1)}.`,
  );
}

export function crudeByAge(data: MortalityData): number[] {
  return data.ages.map((_, row) => totalsAt(data, [row])[0].rate || 0);
}
