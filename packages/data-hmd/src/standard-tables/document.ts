import { InputError } from "@mort/core";
import { quote } from "../messages";

/** One value, labelled by its age and, in two dimensions, its year or duration. */
export interface Entry {
  readonly age: number;
  readonly column: number | null;
  /** Null where the file leaves it empty. */
  readonly value: number | null;
}

/** One `Table` of XTbML, or one grid of an export. */
export interface Block {
  readonly description: string;
  readonly scalingFactor: string;
  /** What the file declares, which its values do not always bear out. */
  readonly axes: readonly { readonly name: string; readonly min: string; readonly max: string }[];
  readonly entries: readonly Entry[];
}

/** What XTbML and the Society of Actuaries' CSV export both hold, before any meaning is given to it. */
export interface StandardDocument {
  /** The name of the file, for messages. */
  readonly file: string;
  readonly format: "XTbML" | "SOA export";
  readonly name: string;
  readonly identity: string;
  readonly contentType: string;
  readonly description: string;
  readonly keywords: readonly string[];
  readonly blocks: readonly Block[];
}

/** Text from a file, on one line and safe to print. */
export function oneLine(text: string | number | undefined): string {
  return String(text ?? "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

export function readLabel(file: string, text: string | undefined): number {
  if (/^\s*\d{1,4}\s*$/.test(text ?? "")) return Number(text);
  const message = `${file}: an age, year or duration must be a whole number, but one is ${quote(text ?? "")}.`;
  throw new InputError("invalid-number", message);
}
