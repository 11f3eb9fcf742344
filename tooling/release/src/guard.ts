import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type ts from "typescript";
import { lostCodes, raisedCodes } from "./codes";
import { checkFlags, listCommands } from "./command/flags";
import { checkJsonKeys, listJsonKeys } from "./command/json-keys";
import { recordDeclarations } from "./types/declarations";
import { checkExports, declarationFiles } from "./types/exports";
import { compile, readJson, writeJson } from "./workspace";

export const parts = ["types", "codes", "flags", "json"] as const;
export type Part = (typeof parts)[number];

export interface Places {
  /** The built checkout to record or to check. */
  readonly root: string;
  /** Holds a folder for each release. */
  readonly snapshots: string;
  /** Holds commands.txt and the files that its lines read. */
  readonly examples: string;
}

function commandOf(root: string): { entry: string; version: string } {
  const folder = join(root, "apps/cli");
  const manifest = readJson<{ bin: { mort: string }; version: string }>(folder, "package.json");
  return { entry: join(folder, manifest.bin.mort), version: manifest.version };
}

export function releases(snapshots: string): string[] {
  return readdirSync(snapshots).filter((name) => /^\d/.test(name));
}

/** Records what the checkout promises, under its version, and gives the new folder. */
export async function takeSnapshot({ root, snapshots, examples }: Places): Promise<string> {
  const { entry, version } = commandOf(root);
  const snapshot = join(snapshots, version);
  if (existsSync(snapshot))
    throw new Error(`${version} has its snapshot, which never changes. Raise the version first.`);
  const lines = readFileSync(join(examples, "commands.txt"), "utf8").match(/^[^#\s].*/gm) ?? [];
  try {
    recordDeclarations(root, snapshot);
    writeJson(join(snapshot, "codes.json"), raisedCodes(compile(root)));
    writeJson(join(snapshot, "flags.json"), await listCommands(entry));
    writeJson(join(snapshot, "json-keys.json"), await listJsonKeys(entry, examples, lines));
  } catch (error) {
    rmSync(snapshot, { recursive: true, force: true });
    throw error;
  }
  return snapshot;
}

/** Every promise of every release that the checkout breaks, one to a line. */
export async function findBreaks(
  { root, snapshots, examples }: Places,
  chosen: readonly Part[] = parts,
): Promise<string[]> {
  const folders = releases(snapshots).map((name) => join(snapshots, name));
  if (folders.length === 0) throw new Error(`There is no snapshot in ${snapshots}.`);
  const { entry } = commandOf(root);
  let compiled: ts.Program | undefined;
  const program = (): ts.Program => {
    compiled ??= compile(root, folders.flatMap(declarationFiles));
    return compiled;
  };
  const checks: Record<Part, (snapshot: string) => string[] | Promise<string[]>> = {
    types: (snapshot) => checkExports(program(), root, snapshot),
    codes: (snapshot) => lostCodes(readJson(snapshot, "codes.json"), raisedCodes(program())),
    flags: (snapshot) => checkFlags(entry, readJson(snapshot, "flags.json")),
    json: (snapshot) => checkJsonKeys(entry, examples, readJson(snapshot, "json-keys.json")),
  };
  const breaks: string[] = [];
  for (const snapshot of folders) {
    for (const part of chosen) breaks.push(...(await checks[part](snapshot)));
  }
  return [...new Set(breaks)];
}
