import { flagName, InputError } from "@mort/core";

/** A flag with its value, as it can be pasted into a shell: `--country "United Kingdom"`. */
export function flag(name: string, value?: string | number): string {
  if (value === undefined) return flagName(name);
  const text = String(value)
    .slice(0, 200)
    .replace(/[\p{Cc}"$`\\!]/gu, " ");
  return `${flagName(name)} ${/^[\w=.,+-]+$/.test(text) ? text : `"${text}"`}`;
}

/** An option as both kinds of user write it: `the ageWidth option (--age-width)`. */
export function option(name: string): string {
  return `the ${name} option (${flag(name)})`;
}

/** A piece of a file, quoted, cut short and made safe to print. */
export function quote(value: string | number): string {
  const text = String(value);
  return `"${text.slice(0, 60).replace(/\p{Cc}/gu, " ")}${text.length > 60 ? "..." : ""}"`;
}

/** Something with lines: a text file, or a sheet, whose lines are called rows. */
export interface Lined {
  readonly name: string;
  readonly lineNoun?: "row";
}

export function place(source: Lined, line: number): string {
  return `${source.name}, ${source.lineNoun ?? "line"} ${line}`;
}

export function errorAt(source: Lined, line: number, code: string, problem: string): InputError {
  return new InputError(code, `${place(source, line)}: ${problem}`);
}

/** Refuses a size past one of core's limits. */
export function checkSize(name: string, size: number, limit: number, unit: string): void {
  if (size <= limit) return;
  const [shown, most] = [size, limit].map((count) => count.toLocaleString("en-GB"));
  throw new InputError(
    "file-too-large",
    `${name} has ${shown} ${unit}, past the limit of ${most}. Keep only the data you need.`,
  );
}
