// What the headings of a life table say: its function, its sex, and its place in a select table.
import type { Sex } from "@mort/core";
import { sexInName } from "../layouts/names";
import { partMark } from "../table/header";
import type { Field } from "../table/sheet";

/** The columns of a life table: q, l, m and e. The first three can each give the rest. */
export type LifeFunction = "q" | "l" | "m" | "e";

/** Where a column of a select table stands. */
export type SelectStep =
  /** `q[x]+2` is of rows by age at selection, `q[x-2]+2` by attained age, and `Duration 2` of either. */
  | { readonly duration: number; readonly rows?: "selection" | "attained" }
  /** `qx+2` is of the age two above its row's, and `Ultimate` does not say. */
  | { readonly ultimate: true; readonly ahead?: number };

export interface Heading {
  readonly holds?: LifeFunction;
  readonly sex?: Sex;
  /** The letter for age, of which y is a woman's. */
  readonly letter?: string;
  readonly step?: SelectStep;
}

/** `qx`, `q(x)`, `nqx`, `1000 q_y`, `qxTG62`; but not `Lx`, which is years lived. */
const symbol =
  /(?:^|[\s_|,;.(])(?:1,?000 ?[*x×·]? ?)?[n15]?([qQlmMe]|L(?=X))(?:[ _]?[([{]?([xyXY])(?![a-z])|(?=$|[([_]| [(|]))/;

const phrases: readonly (readonly [RegExp, LifeFunction])[] = [
  [
    /\bprob(ability|abilities)? ?of (dying|death)|\b(death|mortality) probabilit|^probdeath$|sterbewahrscheinlich|\bquotients?\b|\bq\b/i,
    "q",
  ],
  [/\bsurvivors\b|\bnumber (of lives|surviving|left alive|alive)|überlebende|survivants/i, "l"],
  [/\bdeath ?rates?\b|\bcentral (mortality )?rates?\b/i, "m"],
  [/\blife exp|^lifexp$|expectation of life/i, "e"],
];

/** The function of a life table that words name, as in a title or a column of indicators. */
export function functionIn(text: Field | undefined): LifeFunction | undefined {
  const words = String(text ?? "").slice(0, 300);
  const [, letter, age] = symbol.exec(words) ?? [];
  // A lone m or e is more often a sex or an exposure.
  if (letter && (age || /[qQl]/.test(letter))) return letter.toLowerCase() as LifeFunction;
  return phrases.find(([pattern]) => pattern.test(words))?.[1];
}

function stepIn(name: string): SelectStep | undefined {
  const select = /\[x(?: ?[-−–] ?(\d+))?\](?: ?\+ ?(\d+))?/i.exec(name);
  if (select) {
    const duration = Number(select[2] ?? 0);
    return { duration, rows: select[1] ? "attained" : duration > 0 ? "selection" : undefined };
  }
  const ahead = /^(?:1000 ?)?[ql][ _]?[({]?x ?\+ ?(\d+)/i.exec(name)?.[1];
  if (ahead) return { ultimate: true, ahead: Number(ahead) };
  if (/\bult(imate)?\b|^dur\w*\.? ?\d+ ?(\+|and over)/i.test(name)) return { ultimate: true };
  const duration = /^(?:dur\w*\.?|select|policy year)[ _]?(\d\d?)$|^(\d\d?)$/i.exec(name);
  return duration ? { duration: Number(duration[1] ?? duration[2]) } : undefined;
}

export function readHeading(field: Field): Heading {
  const name = String(field).slice(0, 300);
  const parts = name.split(partMark).reverse();
  // The lowest part is the most particular: "Life expectancy" may stand over a whole table.
  const holds = parts.map(functionIn).find(Boolean);
  const letter = parts
    .map((part) => symbol.exec(part)?.[2])
    .find(Boolean)
    ?.toLowerCase();
  return { holds, letter, sex: sexInName(name), step: stepIn(parts[0]) };
}

/** Beside qy, which is by custom the women's, qx is the men's. */
export function withSexByLetter<One extends Heading>(headings: readonly One[]): One[] {
  const hasWomen = headings.some(({ letter }) => letter === "y");
  const byLetter: Record<string, Sex> = { x: "male", y: "female" };
  return headings.map((one) => ({
    ...one,
    sex: one.sex ?? (hasWomen ? byLetter[one.letter ?? ""] : undefined),
  }));
}
