import type ts from "typescript";

/** Which way a value travels: in from the user's code, or out to it. */
export type Flow = "in" | "out";

export interface Break {
  /** The way down to it, such as `(options).ages`. */
  readonly at: string;
  readonly what: string;
}

export function under(step: string, breaks: readonly Break[]): Break[] {
  return breaks.map(({ at, what }) => ({ at: step + at, what }));
}

export interface Comparer {
  readonly checker: ts.TypeChecker;
  compare(released: ts.Type, current: ts.Type, flow: Flow): readonly Break[];
}
