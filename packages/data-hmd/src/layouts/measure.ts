import type { Sex } from "@mort/core";
import type { Series } from "../series";
import type { Span } from "../spans";
import type { Field, SheetRow } from "../table/sheet";

export type Meaning = Pick<Series, "quantity" | "exposureType" | "isHeadCount">;

/** The columns that hold one quantity: one in a tidy table, and one for each age or year in a matrix. */
export interface Measure extends Meaning {
  /** The words that name it, with any unit. */
  readonly name: Field;
  readonly sex?: Sex;
  readonly columns: readonly { readonly at: number; readonly age?: Span; readonly year?: Span }[];
  /** The rows that hold it, where a column says what each row's numbers are. */
  readonly only?: (row: SheetRow) => boolean;
}
