import type { Command } from "commander";

/** Words as one line for a POSIX shell, quoted where they need it. */
export function shellLine(words: readonly (string | number)[]): string {
  const quote = (word: string): string =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map((word) => quote(String(word))).join(" ");
}

/** The line that was typed. */
export function typedCommand(): string {
  return shellLine(["mort", ...process.argv.slice(2)]);
}

/** The flags that were typed and pass a test of their name, each with its value as it was typed. */
export function typedFlags(command: Command, isWanted: (flag: string) => boolean): string[] {
  const words = process.argv.slice(2);
  const kept: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const [name, joined] = words[i].split("=");
    const option = command.options.find(({ long }) => long === name);
    if (!option) continue;
    const own = option.required && joined === undefined ? [name, words[++i]] : [words[i]];
    if (isWanted(name)) kept.push(...own);
  }
  return kept;
}
