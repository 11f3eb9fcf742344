import { checkNumber, InputError, listSome, quantiles, sum } from "@mort/core";
import type { Lives } from "./lives";

/** A way to sort spells into groups. */
export interface Grouping {
  readonly name: string;
  readonly levels: readonly string[];
  readonly codes: Int32Array;
  /** For bands of a number, where each band after the first starts. A last level holds the blanks. */
  readonly edges: readonly number[] | null;
}

export interface BandOptions {
  /** Where the pension bands start, after the first. Default: round numbers near the quintiles. */
  readonly pensionBands?: readonly number[];
}

export const blankLevel = "(blank)";

export function checkEdges(name: string, edges: readonly number[]): readonly number[] {
  if (!Array.isArray(edges) || edges.length === 0) {
    throw new InputError("invalid-option", `${name} must be a list of rising numbers.`);
  }
  return edges.map((edge, i) =>
    checkNumber(`Number ${i + 1} of ${name}`, edge, { above: edges[i - 1] ?? 0 }),
  );
}

/** The position of the band that holds a value. */
export function bandOf(edges: readonly number[], value: number): number {
  let band = 0;
  while (band < edges.length && value >= edges[band]) band++;
  return band;
}

const mostSampled = 50_000;

/** Two digits, so that an edge is a round number and not some member's own. A sample gives as many. */
function usualEdges(all: Float64Array, used: Uint8Array): number[] {
  const values: number[] = [];
  const stride = Math.ceil(sum(used) / mostSampled);
  for (let i = 0, seen = 0; i < all.length; i++) {
    if (used[i] && !Number.isNaN(all[i]) && seen++ % stride === 0) values.push(all[i]);
  }
  if (values.length === 0) return [];
  const [least, ...quintiles] = quantiles(values, [0, 0.2, 0.4, 0.6, 0.8]);
  const rounded = quintiles.map((value) => Number(value.toPrecision(2)));
  return [...new Set(rounded)].filter((edge) => edge > least);
}

function banded(
  name: string,
  values: Float64Array,
  used: Uint8Array,
  given?: readonly number[],
): Grouping {
  const edges = given ?? usualEdges(values, used);
  const first =
    edges[0] > 0 && !values.some((value) => value < 0) ? `0-${edges[0]}` : `under ${edges[0]}`;
  const others = edges.map((edge, i) =>
    i + 1 < edges.length ? `${edge}-${edges[i + 1]}` : `${edge}+`,
  );
  const levels = [edges.length > 0 ? first : "all", ...others, blankLevel];
  const codes = new Int32Array(values.length);
  values.forEach((value, i) => {
    codes[i] = Number.isNaN(value) ? edges.length + 1 : bandOf(edges, value);
  });
  return { name, levels, codes, edges };
}

/** A column's name, as it is compared with another. */
export function nameKey(name: string): string {
  return String(name)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** The grouping by sex, by pension band, or by a column of the records. */
export function groupingOf(
  lives: Lives,
  name: string,
  { pensionBands }: BandOptions,
  others: readonly string[] = [],
): Grouping {
  const { pension, columns, used } = lives;
  const key = nameKey(name);
  if (key === "sex") return { name: key, levels: lives.sexes, codes: lives.sexCodes, edges: null };
  if (key === "pension" && pension) {
    const edges = pensionBands && checkEdges("pensionBands", pensionBands);
    return banded(
      key,
      pension.map((value) => value || Number.NaN),
      used,
      edges,
    );
  }
  const names = Object.keys(columns);
  const found = names.find((one) => one === name) ?? names.find((one) => nameKey(one) === key);
  if (found === undefined) {
    const choices = listSome(["sex", ...others, ...(pension ? ["pension"] : []), ...names], 20);
    const message = `The lives cannot be grouped by "${name}". Choose from ${choices}. Names, ids, dates and text with over 200 values are not kept.`;
    throw new InputError("missing-column", message);
  }
  const column = columns[found];
  return "values" in column
    ? banded(found, column.values, used)
    : { name: found, ...column, edges: null };
}

export function checkNames(option: string, names: readonly string[]): readonly string[] {
  if (!Array.isArray(names) || names.some((name) => typeof name !== "string")) {
    throw new InputError("invalid-option", `${option} must be a list of column names.`);
  }
  return names.filter((name, i) => names.findIndex((one) => nameKey(one) === nameKey(name)) === i);
}
