import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";

let loads = 0;

/**
 * The command that the words name, as the built program would parse it: with its hidden flags and
 * their parsers. The program is stopped just before it parses, which works for any release.
 */
export async function loadCommand(
  entry: string,
  words: readonly string[],
): Promise<Command | undefined> {
  const { prototype }: typeof Command = createRequire(entry)("commander").Command;
  const { parseAsync } = prototype;
  const { argv } = process;
  let program: Command | undefined;
  prototype.parseAsync = async function (this: Command) {
    program = this;
    return this;
  };
  process.argv = [process.execPath, entry, ...words];
  // Each load of the program listens to standard output.
  process.stdout.setMaxListeners(0);
  try {
    await import(/* @vite-ignore */ `${pathToFileURL(entry)}?${loads++}`);
  } finally {
    prototype.parseAsync = parseAsync;
    process.argv = argv;
  }
  if (!program) throw new Error(`${entry} did not get as far as parsing "${words.join(" ")}".`);
  return words.reduce<Command | undefined>(
    (parent, word) =>
      parent?.commands.find((child) => child.name() === word || child.aliases().includes(word)),
    program,
  );
}
