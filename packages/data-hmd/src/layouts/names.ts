import type { Sex } from "@mort/core";
import type { ColumnNames } from "../options";
import type { Quantity } from "../series";
import { partMark } from "../table/header";
import type { Field } from "../table/sheet";
import { sexOf, wordsOf } from "../table/words";

const list = (names: string): string[] => names.split(", ");

/** What each column is commonly called, the usual name first. Case and punctuation do not matter. */
export const usualNames = {
  year: list(
    "year, years, calendar year, year of death, period, yr, t, time, time period, jahr, annee, ano, anno, jaar, ar, reference date, vuosi, tid",
  ),
  age: list(
    "age, ages, x, age group, age band, age range, age last birthday, age last, attained age, alter, edad, eta, leeftijd, alder, idade, ika, age groups, age grp, age class, exact age, age at death, single year ages, five year age groups, ten year age groups, altersgruppe, altersjahre",
  ),
  sex: list("sex, gender, geschlecht, sexe, sexo, sesso, geslacht, kon, kjønn, køn, sukupuoli"),
  country: list(
    "country, country name, country or area, region subregion country or area, location, geo, pop name, region, area, state, country code, location code, loc id, iso3 code, iso3 alpha code, geo label",
  ),
  deaths: list(
    "deaths, death, d, dx, dxt, death count, death counts, number of deaths, no of deaths, n deaths, actual deaths, actual, observed deaths, sterbefalle, todesfalle, deces, defunciones, decessi, obitos, deaths number, doda, døde, kuolleet",
  ),
  exposure: list(
    "exposure, exposures, e, ex, ext, expo, exposure to risk, exposed to risk, etr, person years, life years, exposure years, exposition",
  ),
  central: list(
    "central exposure, central exposures, exposure central, central exposed to risk, ecx",
  ),
  initial: list("initial exposure, initial exposures, exposure initial, initial exposed to risk"),
  population: list(
    "population, pop, lives, mid year population, average population, bevolkerung, poblacion, mean population, population on 1 january, population 1 january, population at 1 january, population on 31 december, population 31 december, population on 1 july, folkmangd",
  ),
  rate: list("mx, rate, rates, mxt, death rate, death rates, central death rate, central rate"),
  value: list("value, values, count, number, n, obs value"),
  /** A column that says what each row's numbers are. */
  measure: list(
    "measure, indicator, indic de, statistic, contents, content, variable, quantity, series, information, observations",
  ),
  cohort: list(
    "cohort, year of birth, birth year, birth cohort, yob, born, generation, geburtsjahr, jahrgang",
  ),
  triangle: list("triangle, lexis, lexis triangle"),
} as const;

export function namesFor(role: keyof ColumnNames, columns: ColumnNames = {}): readonly string[] {
  const given = columns[role];
  return given === undefined ? usualNames[role] : [given];
}

function only<Item>(items: readonly Item[]): Item | undefined {
  return new Set(items).size === 1 ? items[0] : undefined;
}

const quantityWords: readonly (readonly [RegExp, Quantity])[] = [
  [/\b(rates?|mxt?)\b/, "rate"],
  [/\b(deaths?|dxt?|deces|sterbefalle|doda|kuolleet)\b(?! rates?)|^d$/, "deaths"],
  [
    /\b(exposures?|exposed|expo|ext|population|pop|folkmangd|bevolkerung|person years)\b|^e$/,
    "exposure",
  ],
];

/** The one quantity that a title or the name of a file or sheet mentions. */
export function quantityIn(text: Field | undefined): Quantity | undefined {
  const words = wordsOf(text)
    .join(" ")
    .replace(
      /(total|civilian) population|population (office|division|prospects|statistics|studies|research|register|bureau)/g,
      "",
    );
  // A table of q, or of what a model expects, is none of the three.
  if (/\b(qx?|probabilit\w+|expected|fitted|log)\b/.test(words)) return undefined;
  return only(
    quantityWords.filter(([pattern]) => pattern.test(words)).map(([, quantity]) => quantity),
  );
}

/** Whether a name speaks of a count of people, and not of years lived. */
export function isPopulation(name: Field | undefined): boolean {
  const words = wordsOf(name).join(" ");
  return quantityIn(name) === "exposure" && !/\b(expos\w+|expo|ext|person years)\b|^e$/.test(words);
}

/** Whether a name has all the words of another, in any order. */
export function hasWords(name: Field | undefined, wanted: string): boolean {
  const [own, words] = [wordsOf(name), wordsOf(wanted)];
  return words.length > 0 && words.every((word) => own.includes(word));
}

/** The sex in a heading. Beside one of the two, "total" speaks of something else. */
export function sexInName(name: Field | undefined): Sex | undefined {
  const text = wordsOf(name)
    .join(" ")
    .replace(/\b[mn] x\b/g, "");
  const sexes = wordsOf(text)
    .filter((word) => !/^(t|b|w|all|persons)$/.test(word))
    .flatMap((word) => sexOf(word) ?? []);
  const named = sexes.filter((sex) => sex !== "total");
  return named.length > 0 ? only(named) : sexes[0];
}

/** The one sex that a name such as `male_deaths` or `Exposure (F)` mentions, and the rest of it. */
export function splitSex(name: Field | undefined): { sex?: Sex; rest: string } {
  const words = wordsOf(name);
  const isSex = (word: string): boolean =>
    sexOf(word) !== undefined && !/^(t|b|w|all|persons)$/.test(word);
  const sex = only(words.filter(isSex).map(sexOf));
  const without = (part: string): string =>
    wordsOf(part)
      .filter((word) => !isSex(word) && word !== "sexes")
      .join(" ");
  return {
    sex,
    rest: String(name ?? "")
      .split(partMark)
      .map(without)
      .filter(Boolean)
      .join(partMark),
  };
}

/** The one sex that a title or a file's name spells out. */
export function sexIn(text: string | readonly string[]): Sex | undefined {
  const sexes = [text]
    .flat()
    .flatMap(wordsOf)
    .flatMap((word) => (word.length > 2 ? (sexOf(word) ?? []) : []));
  return only(sexes.filter((sex) => sex !== "total"));
}
