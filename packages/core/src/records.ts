import type { Sex } from "./data";
import type { Warning } from "./warnings";

/** A column of labels: record i has `levels[codes[i]]`. The levels are in alphabetical order. */
export interface LabelColumn<Label extends string = string> {
  readonly levels: readonly Label[];
  readonly codes: Int32Array;
}

/** A column of numbers with too many values to be labels. An empty cell is NaN. */
export interface NumberColumn {
  readonly values: Float64Array;
}

/**
 * What a record says of its end. A `left` or `died` record should have an exit age, and an
 * `inForce` one need not. `disputed` has a date of death, and a status of alive.
 * @internal
 */
export const outcomes = Object.freeze({ inForce: 0, left: 1, died: 2, disputed: 3 });

/**
 * A scheme's records as they were read, not yet checked: one for each spell in which a life was
 * observed. They are held by column, so that a million are small and quick, and an empty cell is NaN.
 * Names and ids are not kept.
 */
export interface MemberRecords {
  readonly kind: "records";
  readonly label: string;
  readonly count: number;
  /** Whether `birth` is a `Day` or a decimal year. With `none`, the records have only ages. */
  readonly calendar: "days" | "years" | "none";
  /** Each record's line in its file. */
  readonly lines: Int32Array;
  /** The same number for every spell of one person. Null if the records have no ids. */
  readonly person: Int32Array | null;
  /** `total` stands for a sex that is not given. */
  readonly sex: LabelColumn<Sex>;
  readonly birth: Float64Array;
  /** Exact ages. Null if the records do not say when each life came under observation. */
  readonly entryAge: Float64Array | null;
  readonly exitAge: Float64Array;
  readonly deathAge: Float64Array;
  /** 0 for in force, 1 for left, 2 for died, and 3 for a date of death with a status of alive. */
  readonly outcome: Uint8Array;
  /** The yearly pension, or any other amount to weight by. */
  readonly pension: Float64Array | null;
  /** The other columns that lives can be grouped or rated by. */
  readonly columns: Readonly<Record<string, LabelColumn | NumberColumn>>;
  readonly warnings: readonly Warning[];
}
