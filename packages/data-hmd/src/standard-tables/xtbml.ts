import { InputError } from "@mort/core";
import type { XmlElement } from "@rgrove/parse-xml";
import { decode } from "../files/decode";
import type { InputFile } from "../files/input-file";
import { checkSize, quote } from "../messages";
import { type Block, type Entry, oneLine, readLabel, type StandardDocument } from "./document";

/** A scale of 100 ages by 90 years takes 300 kB, and XTbML nests 6 deep. */
const xmlLimits = { bytes: 16_000_000, depth: 32 };

/** The child elements, or those of one name, with or without a namespace. */
function childrenOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement =>
      "attributes" in child && (name === undefined || child.name.split(":").at(-1) === name),
  );
}

function textOf(parent: XmlElement | undefined, name: string): string {
  return oneLine(childrenOf(parent, name)[0]?.text);
}

function isTooDeep(element: XmlElement, depth = 1): boolean {
  return (
    depth > xmlLimits.depth || childrenOf(element).some((child) => isTooDeep(child, depth + 1))
  );
}

/** The parser reads no DTD, so no entity is expanded and nothing outside the file is opened. */
async function parseRoot(file: InputFile, encoding: string | undefined): Promise<XmlElement> {
  checkSize(file.name, file.bytes.length, xmlLimits.bytes, "bytes of XML");
  const { text } = decode(file, encoding);
  const { parseXml, XmlError } = await import("@rgrove/parse-xml");
  try {
    const { root } = parseXml(text.trimStart());
    if (root && !isTooDeep(root)) return root;
  } catch (cause) {
    if (cause instanceof XmlError) {
      const problem = oneLine(cause.message.split("\n")[0]).slice(0, 200);
      const fix = /entity/i.test(problem) ? "Entities are never expanded." : "Download it again.";
      throw new InputError("invalid-xml", `${file.name} is not sound XML: ${problem}. ${fix}`, {
        cause,
      });
    }
    // The parser is recursive, so very deep nesting ends in a full stack.
    if (!(cause instanceof RangeError)) throw cause;
  }
  const message = `${file.name} nests its elements past the limit of ${xmlLimits.depth} deep.`;
  throw new InputError("file-too-large", message);
}

function readValue(file: string, age: number, element: XmlElement): number | null {
  const text = element.text.trim();
  if (text === "") return null;
  if (text.length < 100 && /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d{1,2})?$/i.test(text))
    return Number(text);
  throw new InputError(
    "invalid-number",
    `${file}: a value at age ${age} is ${quote(text)}, not a number.`,
  );
}

/** In two dimensions the outer `Axis t` is the age, and the inner `Y t` the year or duration. */
function readEntries(file: string, axis: XmlElement, outer: readonly number[]): Entry[] {
  const labels =
    axis.attributes.t === undefined ? outer : [...outer, readLabel(file, axis.attributes.t)];
  if (labels.length > 1) {
    throw new InputError(
      "unsupported-table",
      `${file} has three dimensions or more. Tables of one or two are read.`,
    );
  }
  const own = childrenOf(axis, "Y").map((y): Entry => {
    const [age, column = null] = [...labels, readLabel(file, y.attributes.t)];
    return { age, column, value: readValue(file, age, y) };
  });
  return [...own, ...childrenOf(axis, "Axis").flatMap((inner) => readEntries(file, inner, labels))];
}

function readBlock(file: string, table: XmlElement): Block {
  const [meta] = childrenOf(table, "MetaData");
  return {
    description: textOf(meta, "TableDescription"),
    scalingFactor: textOf(meta, "ScalingFactor"),
    axes: childrenOf(meta, "AxisDef").map((axis) => ({
      name: textOf(axis, "AxisName") || oneLine(axis.attributes.id),
      min: textOf(axis, "MinScaleValue"),
      max: textOf(axis, "MaxScaleValue"),
    })),
    entries: childrenOf(table, "Values")
      .flatMap((values) => childrenOf(values, "Axis"))
      .flatMap((axis) => readEntries(file, axis, [])),
  };
}

export async function parseXtbml(file: InputFile, encoding?: string): Promise<StandardDocument> {
  const root = await parseRoot(file, encoding);
  const [about] = childrenOf(root, "ContentClassification");
  return {
    file: file.name,
    format: "XTbML",
    name: textOf(about, "TableName"),
    identity: textOf(about, "TableIdentity"),
    contentType: textOf(about, "ContentType"),
    description: textOf(about, "TableDescription"),
    keywords: childrenOf(about, "KeyWord").map(({ text }) => oneLine(text)),
    blocks: childrenOf(root, "Table").map((table) => readBlock(file.name, table)),
  };
}
