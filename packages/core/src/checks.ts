import { InputError } from "./errors";

/**
 * Bounds on a number: `min` and `max` are inclusive, `above` and `below` exclusive.
 * @internal
 */
export interface Bounds {
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

function refuse(name: string, expected: string, value: unknown): never {
  const shown = typeof value === "string" ? `"${value}"` : String(value);
  throw new InputError("invalid-option", `${name} must be ${expected}, but is ${shown}.`);
}

function isWithin(value: number, bounds: Bounds): boolean {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = bounds;
  return value >= min && value <= max && value > above && value < below;
}

function describeBounds(noun: string, { min, max, above, below }: Bounds): string {
  const parts = Object.entries({ "at least": min, above, "at most": max, below })
    .filter(([, bound]) => bound !== undefined)
    .map(([words, bound]) => `${words} ${bound}`);
  return parts.length > 0 ? `${noun}, ${parts.join(" and ")}` : noun;
}

/**
 * Returns the value if it is a finite number within the bounds, or throws an InputError.
 * @internal
 */
export function checkNumber(name: string, value: unknown, bounds: Bounds = {}): number {
  if (typeof value === "number" && isWithin(value, bounds)) return value;
  return refuse(name, describeBounds("a finite number", bounds), value);
}

/**
 * Returns the value if it is a whole number within the bounds, or throws an InputError.
 * @internal
 */
export function checkInteger(name: string, value: unknown, bounds: Bounds = {}): number {
  if (typeof value === "number" && Number.isSafeInteger(value) && isWithin(value, bounds)) {
    return value;
  }
  return refuse(name, describeBounds("a whole number", bounds), value);
}

/**
 * Returns the value if it is true or false, or throws an InputError.
 * @internal
 */
export function checkBoolean(name: string, value: unknown): boolean {
  return typeof value === "boolean" ? value : refuse(name, "true or false", value);
}

/**
 * Returns the value if it is one of the choices, or throws an InputError that lists them.
 * @internal
 */
export function checkChoice<const Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  const match = choices.find((choice) => choice === value);
  return match ?? refuse(name, `one of ${choices.join(", ")}`, value);
}

/**
 * Refuses an option that is not known, since a misspelt one would silently change a result.
 * @internal
 */
export function checkOptions<Options extends object>(
  owner: string,
  options: Options,
  known: readonly (keyof Options & string)[],
): void {
  if (typeof options !== "object" || options === null) {
    refuse(`The options of ${owner}`, "an object", options);
  }
  const unknown = Object.keys(options).find((key) => !known.some((name) => name === key));
  if (unknown === undefined) return;
  throw new InputError(
    "unknown-option",
    `${owner} has no option "${unknown}". Its options are ${known.join(", ")}.`,
  );
}
