import { oneLine } from "./document";
import type { Matrix } from "./matrix";

/** One `Table` to write. */
export interface GridText extends Matrix {
  readonly columnName?: "Year" | "Duration";
  /** Declares ultimate rates as this duration of the select grid, whose rows are then attained ages. */
  readonly duration?: number;
}

interface DocumentText {
  readonly name: string;
  readonly isScale: boolean;
  readonly comments: string;
  readonly keywords: readonly string[];
  readonly grids: readonly GridText[];
}

function leaf(name: string, text: string | number, attributes = ""): string {
  const safe = oneLine(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, "")
    .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<${name}${attributes}>${safe}</${name}>`;
}

function branch(name: string, lines: readonly string[], attributes = ""): string[] {
  return [`<${name}${attributes}>`, ...lines.map((line) => `  ${line}`), `</${name}>`];
}

function axisDefinition(name: string, first: number, count: number): string[] {
  const lines = [
    name === "Age"
      ? leaf("ScaleType", "Age", ' tc="3"')
      : leaf("ScaleType", "Ordinal Date", ' tc="2"'),
    leaf("AxisName", name),
    leaf("MinScaleValue", first),
    leaf("MaxScaleValue", first + count - 1),
    leaf("Increment", 1),
  ];
  return branch("AxisDef", lines, ` id="${name}"`);
}

function valueAxis(first: number, values: readonly (number | null)[]): string[] {
  return branch(
    "Axis",
    values.map((value, i) => `<Y t="${first + i}">${value ?? ""}</Y>`),
  );
}

function table(
  name: string,
  { firstAge, firstColumn, values, columnName = "Year", duration }: GridText,
): string[] {
  const meta = [
    leaf("ScalingFactor", 0),
    leaf("DataType", "Floating Point", ' tc="2"'),
    leaf("TableDescription", name),
    ...axisDefinition("Age", firstAge, values.length),
    ...(firstColumn === null ? [] : axisDefinition(columnName, firstColumn, values[0].length)),
    ...(duration === undefined ? [] : axisDefinition("Duration", duration, 1)),
  ];
  const axes =
    firstColumn === null
      ? valueAxis(firstAge, values.flat())
      : values.flatMap((row, i) =>
          branch("Axis", valueAxis(firstColumn, row), ` t="${firstAge + i}"`),
        );
  return branch("Table", [...branch("MetaData", meta), ...branch("Values", axes)]);
}

/** XTbML with the elements and type codes that the Society of Actuaries' files use. */
export function xtbmlText({ name, isScale, comments, keywords, grids }: DocumentText): string {
  const about = branch("ContentClassification", [
    leaf("TableIdentity", 0),
    leaf("ProviderName", "mort"),
    isScale
      ? leaf("ContentType", "Projection Scale", ' tc="22"')
      : leaf("ContentType", "Population Mortality", ' tc="84"'),
    leaf("TableName", name),
    leaf("TableDescription", name),
    leaf("Comments", comments),
    ...keywords.map((word) => leaf("KeyWord", word)),
  ]);
  const root = branch("XTbML", [...about, ...grids.flatMap((grid) => table(name, grid))]);
  return `<?xml version="1.0" encoding="utf-8"?>\n${root.join("\n")}\n`;
}
