import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** Each key's path, such as `rates[].age`, with the kinds of value found there: `null|number`. */
type Keys = Readonly<Record<string, string>>;

/** The keys that each command line prints with --json. */
export type JsonKeys = Readonly<Record<string, Keys>>;

function keysOf(document: unknown): Keys {
  const kinds = new Map<string, Set<string>>();
  function visit(value: unknown, path: string): void {
    const kind = value === null ? "null" : Array.isArray(value) ? "array" : typeof value;
    if (path) kinds.set(path, (kinds.get(path) ?? new Set<string>()).add(kind));
    if (Array.isArray(value)) for (const item of value) visit(item, `${path}[]`);
    else if (kind === "object")
      for (const [key, item] of Object.entries(value as object))
        visit(item, path ? `${path}.${key}` : key);
  }
  visit(document, "");
  return Object.fromEntries([...kinds].map(([path, set]) => [path, [...set].sort().join("|")]));
}

/** Runs each line in a copy of the inputs' folder. One that fails gives its error's text. */
async function runAll(
  entry: string,
  inputs: string,
  lines: readonly string[],
): Promise<(Keys | string)[]> {
  const cwd = mkdtempSync(join(tmpdir(), "mort-guard-"));
  cpSync(inputs, cwd, { recursive: true });
  const outcomes: (Keys | string)[] = [];
  const waiting = lines.entries();
  async function work(): Promise<void> {
    for (const [i, line] of waiting) {
      const words = [entry, ...line.split(" "), "--json"];
      outcomes[i] = await promisify(execFile)(process.execPath, words, { cwd, maxBuffer: 2 ** 28 })
        .then(({ stdout }) => keysOf(JSON.parse(stdout)))
        .catch(({ message }: Error) => message.match(/^error:.*/m)?.[0] ?? message);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  rmSync(cwd, { recursive: true });
  return outcomes;
}

export async function listJsonKeys(
  entry: string,
  inputs: string,
  lines: readonly string[],
): Promise<JsonKeys> {
  const outcomes = await runAll(entry, inputs, lines);
  const failures = outcomes.flatMap((outcome, i) =>
    typeof outcome === "string" ? [`mort ${lines[i]}\n  ${outcome}`] : [],
  );
  if (failures.length > 0) throw new Error(failures.join("\n"));
  return Object.fromEntries(lines.map((line, i) => [line, outcomes[i] as Keys]));
}

function keyBreaks(released: Keys, current: Keys): string[] {
  const broken: string[] = [];
  return Object.entries(released).flatMap(([path, kinds]) => {
    if (broken.some((above) => path.startsWith(`${above}.`) || path.startsWith(`${above}[`)))
      return [];
    // Which warnings a question raises may change, so their list may now be empty.
    const list = /^(.*(?:warnings|cautions)\[\])/.exec(path)?.[1];
    if (list && !(list in current)) return [];
    const [before, after] = [kinds.split("|"), current[path]?.split("|")];
    if (after && (kinds === "null" || after.every((kind) => before.includes(kind)))) return [];
    broken.push(path);
    return [after ? `${path} was ${kinds} and is now ${current[path]}` : `${path} has gone`];
  });
}

/** The keys that have gone or changed kind, and the released command lines that now fail. */
export async function checkJsonKeys(
  entry: string,
  inputs: string,
  released: JsonKeys,
): Promise<string[]> {
  const lines = Object.keys(released);
  const outcomes = await runAll(entry, inputs, lines);
  return outcomes.flatMap((outcome, i) => {
    const found = typeof outcome === "string" ? [outcome] : keyBreaks(released[lines[i]], outcome);
    return found.map((what) => `mort ${lines[i]} --json: ${what}`);
  });
}
