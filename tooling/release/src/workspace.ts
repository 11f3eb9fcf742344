import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

export function readJson<Value>(...path: string[]): Value {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

export function writeText(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

export function writeJson(path: string, value: unknown): void {
  writeText(path, `${JSON.stringify(value, null, 2)}\n`);
}

/** Something that users import, such as `@mort/data-hmd/node`. */
export interface EntryPoint {
  readonly specifier: string;
  /** The package's folder in packages/. */
  readonly folder: string;
  /** The name of its file in src/ and dist/, with no ending. Null if it has no types. */
  readonly module: string | null;
}

interface Manifest {
  readonly name: string;
  readonly private?: boolean;
  readonly exports?: Record<string, string | { types?: string }>;
}

export function entryPoints(root: string): EntryPoint[] {
  return readdirSync(join(root, "packages")).flatMap((folder) => {
    const path = join(root, "packages", folder, "package.json");
    if (!existsSync(path)) return [];
    const manifest = readJson<Manifest>(path);
    if (manifest.private) return [];
    return Object.entries(manifest.exports ?? {}).map(([subpath, target]) => {
      const types = typeof target === "string" ? undefined : target.types;
      const module = types?.replace(/^\.\/dist\/|\.d\.ts$/g, "") ?? null;
      return { specifier: manifest.name + subpath.slice(1), folder, module };
    });
  });
}

/** The source of the packages and the command, compiled together with any further files. */
export function compile(root: string, further: readonly string[] = []): ts.Program {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), ts.sys.readFile);
  const include = ["packages/*/src", "apps/cli/src"];
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    { ...config, include },
    ts.sys,
    root,
  );
  return ts.createProgram([...fileNames, ...further], options);
}
