import { limits, type Range, sequence } from "@mort/core";
import { type Command, InvalidArgumentError } from "commander";
import { isModelFile } from "./own-models";

/** A decimal number. `Number` alone would also take "", "0x10" and "Infinity". */
export function parseNumber(text: string): number {
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Expected a number, such as 0.02.");
}

/** A yearly rate, as `0.03` or `3%`. */
export function parseRate(text: string): number {
  const percent = /^([-+]?(?:\d+\.?\d*|\.\d+)) ?%$/.exec(text.trim())?.[1];
  // Moving the point in the text gives exactly the number that 0.041 would, as dividing may not.
  return parseNumber(percent === undefined ? text : `${percent}e-2`);
}

export function parseInteger(text: string): number {
  if (/^[-+]?\d+$/.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Expected a whole number.");
}

/** `50-89`, or `65` for a range of one. */
export function parseRange(text: string): Range {
  const match = /^(\d+)(?:-(\d+))?$/.exec(text.trim());
  if (!match) throw new InvalidArgumentError("Expected an inclusive range, such as 50-89.");
  return [Number(match[1]), Number(match[2] ?? match[1])];
}

/** Makes a parser of comma-separated lists. */
export function listOf<Item>(parseItem: (text: string) => Item): (text: string) => Item[] {
  return (text) => text.split(",").map((item) => parseItem(item.trim()));
}

/** Years and inclusive ranges of them, such as `1918,2020-2022`. */
export function parseYears(text: string): number[] {
  const years = text.split(",").flatMap((item) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(item.trim()) ?? [];
    const span = Number(last) - Number(first);
    if (span >= 0 && span < limits.years) return sequence(Number(first), Number(last));
    throw new InvalidArgumentError("Expected years or rising ranges, such as 1918,2020-2022.");
  });
  return [...new Set(years)];
}

/** Model names, in any case, or files that hold models. */
export const parseModels = listOf((name) => (isModelFile(name) ? name : name.toLowerCase()));

const sexLetters = new Map([
  ["f", "female"],
  ["m", "male"],
  ["t", "total"],
]);

/** Lets every flag with a list of choices take them in any case, a sex by its first letter, and a model by its file. */
export function relaxChoices(command: Command): void {
  for (const option of command.options) {
    const { argChoices: choices, parseArg: parse } = option;
    if (!choices || !parse) continue;
    option.argParser((text: string, previous: unknown) => {
      if (choices.includes("m1") && isModelFile(text)) return text;
      const lower = text.toLowerCase();
      const meant = choices.includes("male") ? (sexLetters.get(lower) ?? lower) : lower;
      return parse(choices.find((choice) => choice.toLowerCase() === meant) ?? text, previous);
    });
  }
  command.commands.forEach(relaxChoices);
}
