import type { Command, Option } from "commander";
import { loadCommand } from "./load-program";

interface Flag {
  readonly value: "none" | "optional" | "required";
  readonly variadic?: true;
  readonly mandatory?: true;
  readonly choices?: readonly string[];
  /** With a parser and no choices: those of the samples that it accepts. */
  readonly accepts?: readonly string[];
}

interface Usage {
  readonly fewestArguments: number;
  /** Null for any number. */
  readonly mostArguments: number | null;
  readonly flags: Readonly<Record<string, Flag>>;
}

/** Each command's usage, by the words that name it. */
export type Commands = Readonly<Record<string, Usage>>;

/** A value of each form that a flag may take. */
const samples = ["2", "0.5", "3%", "50-89", "1,1,0", "65,75", "auto", "bic", "female,male"];

function accepts(option: Option, text: string): boolean {
  try {
    option.parseArg?.(text, option.defaultValue);
    return true;
  } catch {
    return false;
  }
}

function optionsOf(command: Command): Map<string, Option> {
  return new Map(
    command.options.flatMap((option) =>
      [option.long, option.short].flatMap((name) => (name ? [[name, option] as const] : [])),
    ),
  );
}

function describeFlag(option: Option): Flag {
  const { required, optional, variadic, mandatory, defaultValue, argChoices, parseArg } = option;
  return {
    value: required ? "required" : optional ? "optional" : "none",
    ...(variadic && { variadic }),
    ...(mandatory && defaultValue === undefined && { mandatory }),
    ...(argChoices
      ? { choices: argChoices }
      : parseArg && { accepts: samples.filter((text) => accepts(option, text)) }),
  };
}

function describeUsage(command: Command): Usage {
  const list = command.registeredArguments;
  return {
    fewestArguments: list.filter(({ required }) => required).length,
    mostArguments: list.some(({ variadic }) => variadic) ? null : list.length,
    flags: Object.fromEntries(
      [...optionsOf(command)].map(([name, option]) => [name, describeFlag(option)]),
    ),
  };
}

export async function listCommands(entry: string, words: string[] = []): Promise<Commands> {
  const command = await loadCommand(entry, words);
  if (!command) return {};
  const found = { [["mort", ...words].join(" ")]: describeUsage(command) };
  for (const child of command.commands)
    Object.assign(found, await listCommands(entry, [...words, child.name()]));
  return found;
}

function flagBreaks(released: Flag, option: Option | undefined): string[] {
  if (!option) return ["has gone"];
  const current = describeFlag(option);
  const isLoosened = released.value === "required" && current.value === "optional";
  if (current.value !== released.value && !isLoosened)
    return [`its value was ${released.value} and is now ${current.value}`];
  if (released.variadic && !current.variadic) return ["no longer takes several values"];
  const known = released.choices ?? released.accepts;
  if (!known && current.choices) return [`now takes only ${current.choices.join(", ")}`];
  const refused = known?.filter((text) => !accepts(option, text)) ?? [];
  return refused.map((text) => `no longer accepts ${text}`);
}

/** The commands, flags and choices that have gone, and whatever is newly required. */
export async function checkFlags(entry: string, released: Commands): Promise<string[]> {
  const breaks: string[] = [];
  for (const [name, before] of Object.entries(released)) {
    const command = await loadCommand(entry, name.split(" ").slice(1));
    if (!command) {
      breaks.push(`${name}: the command has gone`);
      continue;
    }
    const after = describeUsage(command);
    if (after.fewestArguments > before.fewestArguments)
      breaks.push(`${name}: needs more arguments`);
    if ((after.mostArguments ?? Infinity) < (before.mostArguments ?? Infinity))
      breaks.push(`${name}: takes fewer arguments`);
    const options = optionsOf(command);
    for (const [flag, promised] of Object.entries(before.flags)) {
      const found = flagBreaks(promised, options.get(flag));
      breaks.push(...found.map((what) => `${name} ${flag}: ${what}`));
    }
    for (const [flag, { mandatory }] of Object.entries(after.flags)) {
      if (mandatory && !before.flags[flag]?.mandatory)
        breaks.push(`${name} ${flag}: is now required`);
    }
  }
  return breaks;
}
