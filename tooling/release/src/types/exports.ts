import { join } from "node:path";
import ts from "typescript";
import { type EntryPoint, entryPoints, readJson } from "../workspace";
import type { Flow } from "./breaks";
import { Comparison } from "./comparison";
import { isChoice, membersOf } from "./shapes";

/** Functions return these, but users also write them out, so they can gain no required member. */
const writtenByUsers = new Set([
  "Constraint",
  "FreeLoading",
  "Grid",
  "Random",
  "RatePaths",
  "Row",
  "Surface",
  "Term",
  "Warning",
]);

/** One exported name, as released and as it is now. */
interface Pair {
  readonly path: string;
  readonly name: string;
  readonly released: ts.Type;
  readonly current: ts.Type;
}

function releasedEntries(snapshot: string): EntryPoint[] {
  return readJson(snapshot, "entry-points.json");
}

function declarationPath(snapshot: string, { folder, module }: EntryPoint): string {
  return join(snapshot, "types", folder, `${module}.d.ts`);
}

export function declarationFiles(snapshot: string): string[] {
  return releasedEntries(snapshot)
    .filter(({ module }) => module !== null)
    .map((entry) => declarationPath(snapshot, entry));
}

/** A module's values and its types, by name. A class is both. */
function exportsOf(
  program: ts.Program,
  path: string,
): Record<"value" | "type", Map<string, ts.Type>> {
  const checker = program.getTypeChecker();
  const file = program.getSourceFile(path);
  if (!file) throw new Error(`Cannot read ${path}.`);
  const found = { value: new Map<string, ts.Type>(), type: new Map<string, ts.Type>() };
  const module = checker.getSymbolAtLocation(file);
  if (!module) return found;
  for (const symbol of checker.getTypeOfSymbol(module).getProperties())
    found.value.set(symbol.name, checker.getTypeOfSymbol(symbol));
  for (const symbol of checker.getExportsOfModule(module)) {
    const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    if (target.flags & ts.SymbolFlags.Type)
      found.type.set(symbol.name, checker.getDeclaredTypeOfSymbol(target));
  }
  return found;
}

/** The types that exported functions return, alone, in a list or in a promise. */
function returnedTypes(checker: ts.TypeChecker, values: readonly Pair[]): Set<ts.Type> {
  const returned = values
    .flatMap(({ released }) => released.getCallSignatures())
    .flatMap((signature) => checker.getAwaitedType(signature.getReturnType()) ?? [])
    .flatMap(membersOf)
    .flatMap((type) => membersOf(type.getNumberIndexType() ?? type));
  return new Set(returned.filter((type) => type.flags & ts.TypeFlags.StructuredType));
}

/** The exported names that have gone, and the declarations that have narrowed. */
export function checkExports(program: ts.Program, root: string, snapshot: string): string[] {
  const checker = program.getTypeChecker();
  const entries = entryPoints(root);
  const gone: string[] = [];
  const pairs = { value: [] as Pair[], type: [] as Pair[] };
  for (const released of releasedEntries(snapshot)) {
    const { specifier } = released;
    const entry = entries.find((one) => one.specifier === specifier);
    if (!entry) gone.push(`${specifier}: the entry point has gone`);
    if (!entry || released.module === null) continue;
    if (entry.module === null) {
      gone.push(`${specifier}: its types have gone`);
      continue;
    }
    const source = join(root, "packages", entry.folder, "src", `${entry.module}.ts`);
    const before = exportsOf(program, declarationPath(snapshot, released));
    const after = exportsOf(program, source);
    for (const kind of ["value", "type"] as const) {
      for (const [name, type] of before[kind]) {
        const path = `${specifier} ${name}`;
        const current = after[kind].get(name);
        if (current) pairs[kind].push({ path, name, released: type, current });
        else gone.push(`${path}: the exported ${kind} has gone`);
      }
    }
  }

  const returned = returnedTypes(checker, pairs.value);
  const results = pairs.type.filter(
    ({ name, released }) => returned.has(released) && !writtenByUsers.has(name),
  );
  const comparison = new Comparison(
    program,
    new Map(results.map(({ released, current }) => [released, current])),
  );
  const compare = ({ path, released, current }: Pair, flow: Flow): string[] =>
    comparison.compare(released, current, flow).map(({ at, what }) => `${path}${at}: ${what}`);

  // The values go first, because they show which way each named type travels.
  const inValues = pairs.value.flatMap((pair) => compare(pair, "out"));
  const inTypes = pairs.type.flatMap((pair) => {
    const flows = new Set(comparison.flowsOf(pair.released));
    if (writtenByUsers.has(pair.name) || isChoice(pair.released)) flows.add("in");
    if (flows.size === 0) flows.add("out");
    return [...flows].flatMap((flow) => compare(pair, flow));
  });
  return [...new Set([...gone, ...inTypes, ...inValues])];
}
