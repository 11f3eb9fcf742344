import { InputError, listSome, type Sex, type Warning } from "@mort/core";
import { quote } from "../messages";
import type { Block, StandardDocument } from "./document";
import { type Matrix, matrixOf, rangeOf } from "./matrix";

/** One table or scale of a file. A select grid and the ultimate rates after it are one part. */
export interface Part {
  readonly name: string;
  readonly sex?: Sex;
  /** By age, or by age and year. */
  readonly main: Matrix;
  readonly select?: Matrix;
  /** Whether the ultimate rates are declared as one more duration of the select grid. */
  readonly sharesRows: boolean;
  readonly warnings: readonly Warning[];
}

/** How a file that mort wrote marks its sex, whatever its name says. */
export const sexKeyword = "Sex: ";

function refuse({ file }: StandardDocument, problem: string): never {
  throw new InputError("unsupported-table", `${file} ${problem}`);
}

/** The sex that the first of these texts to name any names. A blend is of neither. */
export function sexNamed(...texts: string[]): Sex | undefined {
  for (const text of texts) {
    const female = /\b(females?|women)\b/i.test(text);
    const male = /\b(males?|men)\b/i.test(text);
    if ((female && male) || /\b(unisex|blend(ed)?|both sexes)\b/i.test(text)) return undefined;
    if (female || male) return female ? "female" : "male";
  }
  return undefined;
}

export function kindOf(document: StandardDocument): "table" | "scale" {
  const type = document.contentType;
  if (/scale|improvement/i.test(type)) return "scale";
  if (type === "" || /mortality|cso|\blife\b/i.test(type)) return "table";
  return refuse(document, `holds ${quote(type)}, which is neither mortality nor its improvement.`);
}

function checkBlock(document: StandardDocument, { axes, entries, scalingFactor }: Block): void {
  if (Number(scalingFactor) !== 0) {
    refuse(
      document,
      `has a scaling factor of ${quote(scalingFactor)}. Only unscaled values are read.`,
    );
  }
  if (axes.length > 0 && !/\bage\b/i.test(axes[0].name)) {
    refuse(document, `is by ${quote(axes[0].name)}, where age was expected.`);
  }
  const ages = [...new Set(entries.map(({ age }) => age))];
  if (
    ages.length > 2 &&
    entries[0].column === null &&
    ages.slice(2).every((age, i) => age - ages[i + 1] > 1)
  ) {
    refuse(
      document,
      `is abridged, with values at ages ${listSome(ages, 3)}, and does not say whether each is for ` +
        "one year or for a group of ages. Save them as CSV, with columns age, width and qx.",
    );
  }
}

/** Goes by the labels as well as the name of the axis, which some files misspell. */
function isSelect(document: StandardDocument, { axes }: Block, { firstColumn }: Matrix): boolean {
  if (firstColumn === null) return false;
  const name = axes[1]?.name ?? "";
  if (firstColumn >= 1700 && !/birth|cohort/i.test(name)) return false;
  if (firstColumn <= 1 && /^(du|select|policy year|$)/i.test(name)) return true;
  return refuse(
    document,
    `is by age and ${quote(name)} from ${firstColumn}. Only calendar years, and whole years since selection, are read.`,
  );
}

function rangeWarnings(file: string, { axes: [axis], entries }: Block): Warning[] {
  const [first, last] = rangeOf(entries.map(({ age }) => age));
  if (!axis?.min || !axis.max || (Number(axis.min) === first && Number(axis.max) === last))
    return [];
  const message = `${file} declares ages ${axis.min}-${axis.max}, but has values for ${first}-${last}, which were used.`;
  return [{ code: "range-mismatch", message }];
}

export function partsOf(document: StandardDocument): Part[] {
  const { file, blocks } = document;
  if (blocks.length === 0) throw new InputError("empty-file", `${file} holds no table.`);
  const read = blocks.map((block) => {
    checkBlock(document, block);
    const matrix = matrixOf(file, block.entries);
    return {
      block,
      matrix,
      isSelect: isSelect(document, block, matrix),
      warnings: rangeWarnings(file, block),
    };
  });
  if (read.some((one, i) => one.isSelect && read[i + 1]?.matrix.firstColumn !== null)) {
    refuse(document, "has select rates that are not followed by one table of ultimate rates.");
  }
  const marked = document.keywords.filter((word) => word.startsWith(sexKeyword));
  const isOnly = read.filter((one) => !one.isSelect).length === 1;
  return read.flatMap(({ block, matrix, isSelect, warnings }, i): Part[] => {
    if (isSelect) return [];
    const select = read[i - 1]?.isSelect ? read[i - 1] : undefined;
    const own = isOnly ? [] : [block.description];
    const sex = sexNamed(...marked, ...own, document.name, document.description, block.description);
    return [
      {
        name: (own[0] || document.name || document.description || "An unnamed table").slice(0, 300),
        ...(sex && { sex }),
        main: matrix,
        select: select?.matrix,
        sharesRows: block.axes.length > 1,
        warnings: [...(select?.warnings ?? []), ...warnings],
      },
    ];
  });
}

/** The part with this number, from 1, or with these words in its name; or else the only one of this sex. */
export function choosePart(
  file: string,
  parts: readonly Part[],
  wanted?: number | string,
  sex?: Sex,
): Part {
  const isWanted = ({ name }: Part, i: number): boolean =>
    wanted === undefined ||
    (/^\d+$/.test(`${wanted}`)
      ? Number(wanted) === i + 1
      : name.toLowerCase().includes(`${wanted}`.toLowerCase()));
  const found = parts.filter(isWanted);
  const ofSex = found.length > 1 && sex ? found.filter((part) => part.sex === sex) : found;
  if (ofSex.length === 1) return ofSex[0];
  const listed = listSome(
    parts.map(({ name }, i) => `${i + 1}, ${name}`),
    12,
    "; ",
  );
  const problem =
    wanted === undefined
      ? `has ${parts.length} parts`
      : `has ${found.length || "no"} parts that match ${quote(wanted)}`;
  throw new InputError(
    found.length === 0 ? "part-not-found" : "part-required",
    `${file} ${problem}. Choose one by number or name (--table-part): ${listed}.`,
  );
}

/** A file of one sex is used for the other if asked, as some bases do, but never in silence. */
export function useForSex(
  name: string,
  held: Sex | undefined,
  asked: Sex | undefined,
): { sex?: Sex; warnings: Warning[] } {
  const sex = asked ?? held;
  const whom = asked === "total" ? "both sexes" : `${asked}s`;
  const message = `${name} is for ${held}s, but is being used for ${whom}.`;
  const warnings = held && held !== "total" && held !== sex ? [{ code: "other-sex", message }] : [];
  return { ...(sex && { sex }), warnings };
}
