import type { Sex } from "@mort/core";
import type { Field } from "./sheet";

/** The words of a name, in lower case and without accents: `Année_Décès` gives annee, deces. */
export function wordsOf(field: Field | undefined): string[] {
  return (
    String(field ?? "")
      .slice(0, 200)
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** A name reduced to what matters in comparing it with another. */
export function keyOf(field: Field | undefined): string {
  return wordsOf(field).join("");
}

/** Labels repeat down a table, so the answers for recent ones are kept. */
function remembering<Answer>(
  answer: (label: Field | undefined) => Answer,
): (label: Field | undefined) => Answer {
  const known = new Map<Field | undefined, Answer>();
  return (label) => {
    if (known.size > 1000) known.clear();
    if (!known.has(label)) known.set(label, answer(label));
    return known.get(label) as Answer;
  };
}

const sexLabels: Readonly<Record<Sex, RegExp>> = {
  female:
    /^(f|w|females?|wom[ae]n|femmes?|frauen|weiblich|mujer(es)?|femmine|vrouw(en)?|kvinn(or|er)|kvinder|naiset|mulheres)$/,
  male: /^(m|males?|m[ae]n|hommes?|manner|mannlich|hombres?|maschi|mannen|menn|mænd|miehet|homens)$/,
  total:
    /^(t|b|totals?|both|bothsexes|all|allsexes|persons|allpersons|unisex|insgesamt|ensemble|totalt|ialt|yhteensa|badakonen|beggekjønn)$/,
};

/** The sex that a label such as `F`, `Males` or `Both sexes` stands for. */
export const sexOf = remembering((label): Sex | undefined => {
  const key = keyOf(label);
  return (["female", "male", "total"] as const).find((sex) => sexLabels[sex].test(key));
});

function wordTest(pattern: RegExp): (field: Field | undefined) => boolean {
  const matches = remembering((label) => pattern.test(wordsOf(label).join(" ")));
  return (field) => typeof field === "string" && /\p{L}/u.test(field) && matches(field);
}

export const isTotalLabel = wordTest(
  /^((grand |sub ?)?totals?|sum|summe|gesamt|insgesamt|totaal|totale|totalt|i alt|yhteensa|all (ages|years))\b|^all$|^(\d+|age) total$/,
);

/** Whether a label says that an age, year or sex is not known. */
export const isUnknownLabel = wordTest(
  /^((age|sex) )?(u|unk|ns|other|unknown|unspecified|unstated|undetermined|indeterminate|not (stated|known|specified|reported|recorded)|unbekannt|inconnue?|desconocid[oa]|onbekend|okand|uoppgitt|tuntematon)( (age|sex))?$/,
);
