import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { findBreaks, takeSnapshot } from "../src/guard";
import { createWorkspace } from "./fixture";

const released = `
import type { Data } from "@mort/core";
export interface Warning { code: string }
export type Basis = "cohort" | "period";
export interface Options { ages?: readonly [number, number]; basis?: Basis; onProgress?: (done: number) => void }
export interface Fit { logLik: number; basis: Basis; seed?: number; rows: { age: number }[]; parent: Fit | null; at(age: number | string): number }
export interface Fixed { kind: "fixed"; mean: number }
export interface Simulated { kind: "simulated"; mean: number; sd: number }
export interface Life { age: number }
export declare const limit: 100;
export declare const bases: readonly ["cohort", "period"];
export declare function fit(data: Data, options?: Options): Fit;
export declare function price(fitted: Fit, life: Life, rate: number | string): Fixed | Simulated;
export declare function refit(fits: readonly Fit[]): Promise<Fit>;
export declare function merge(...lists: Warning[]): Warning[];
export declare function freeze<Value>(value: Value): Value;
export declare function cell<Row>(row: Row, key: keyof Row & string): Row extends { n: 1 } ? number : string;
export declare function mean(values: number[]): number;
export declare function mean(first: number, second: number): number;
export declare class Failure extends Error { code: string; constructor(code: string); }
`;

// Each change is the text to replace, its replacement, and for a break what must be reported.
const breaking = {
  "a limit is lowered": ["limit: 100", "limit: 50", "promised 100, but may be 50"],
  "a function goes": ["function refit", "function fitAgain", "refit: the exported value has gone"],
  "a type goes": [
    "export interface Life",
    "export {}; interface Life",
    "Life: the exported type has gone",
  ],
  "a class is exported as a type only": [
    "export declare class Failure",
    "export type { Failure }; declare class Failure",
    "Failure: the exported value has gone",
  ],
  "a parameter accepts less": [
    "rate: number | string",
    "rate: number",
    "price(rate): no longer accepts string",
  ],
  "a parameter is added": [
    "life: Life, rate: number | string",
    "$&, year: number",
    "price(year): is a new required parameter",
  ],
  "a parameter becomes required": ["options?:", "options:", "fit(options): is now required"],
  "a parameter goes": [", options?: Options", "", "fit(options): has gone"],
  "a rest parameter goes": ["...lists: Warning[]", "list?: Warning", "merge(lists): has gone"],
  "a list must be mutable": [
    "fits: readonly Fit[]",
    "fits: Fit[]",
    "refit(fits): no longer accepts",
  ],
  "an input gains a required property": [
    "Life { age: number",
    "$&; sex: string",
    "price(life).sex: is a new required property",
  ],
  "a result that users also write gains one": [
    "Warning { code: string",
    "$&; ages: number[]",
    "merge(lists).ages: is a new required property",
  ],
  "an option goes": ["basis?: Basis;", "", "fit(options).basis: has gone"],
  "an option becomes required": ["basis?:", "basis:", "fit(options).basis: is now required"],
  "a choice goes": [
    '"cohort" | "period"',
    '"cohort" | "select"',
    'fit(options).basis: no longer accepts "period"',
  ],
  "a list of choices shrinks": [
    '["cohort", "period"]',
    '["cohort"]',
    'bases: no longer has "period"',
  ],
  "a callback is given less": [
    "done: number",
    "done?: number",
    "onProgress(done): promised number, but may be undefined",
  ],
  "a result loses a member": ["logLik: number;", "", "fit().logLik: has gone"],
  "a result loses an optional member": ["seed?: number;", "", "fit().seed: has gone"],
  "a result's member may be absent": ["logLik:", "logLik?:", "fit().logLik: may now be absent"],
  "a result's choice may be null": [
    "basis: Basis;",
    "basis: Basis | null;",
    "fit().basis: promised Basis, but may be null",
  ],
  "a row deep in a promise changes": [
    "{ age: number }[]",
    "{ age: string }[]",
    "refit().rows[].age: promised number, but may be string",
  ],
  "a result becomes a promise": ["Options): Fit", "Options): Promise<Fit>", "fit(): promised Fit"],
  "a result becomes any": ["Options): Fit", "Options): any", "fit(): promised Fit, but may be any"],
  "one kind of result loses a member": ["; sd: number", "", "price().sd: has gone"],
  "a new kind of result lacks what all had": [
    "Fixed | Simulated",
    '$& | { kind: "none" }',
    "price(): promised Fixed | Simulated",
  ],
  "a result is no longer taken back": [
    "fitted: Fit",
    "fitted: Fit & { extra: 1 }",
    "price(fitted): no longer accepts Fit",
  ],
  "a method accepts less": [
    "age: number | string",
    "age: number",
    "fit().at(age): no longer accepts string",
  ],
  "an overload goes": [/.*mean\(first.*/, "", "mean(first): no longer accepts number"],
  "a generic is bounded": [
    "freeze<Value>",
    "freeze<Value extends object>",
    "freeze(value): no longer accepts unknown",
  ],
  "a generic forgets its argument": [
    "Value): Value",
    "Value): unknown",
    "freeze(): promised Value",
  ],
  "a conditional result changes": [
    "? number",
    "? null",
    "cell(): promised number, but may be null",
  ],
  "a constructor accepts less": [
    "constructor(code: string",
    'constructor(code: "a" | "b"',
    "Failure(code): no longer accepts string",
  ],
  "a sibling package's type is swapped": [
    "data: Data",
    "data: Data & { sex: string }",
    "fit(data).sex: is a new required property",
  ],
};

const compatible = {
  "a limit is raised": ["limit: 100", "limit: 200"],
  "nothing changes": ["", ""],
  "an export is added": [/$/, "export declare function forecast(): void;"],
  "an optional parameter is added": ["options?: Options", "$&, seed?: number"],
  "a parameter is renamed, widened and made optional": [
    "rate: number | string",
    "interest?: number | string | null",
  ],
  "an option is added": ["interface Options {", "$& workers?: number;"],
  "a result that users also write gains an optional property": [
    "Warning { code: string",
    "$&; ages?: number[]",
  ],
  "a result that is also an argument gains a member": ["logLik: number;", "$& aic: number;"],
  "a result's rows gain a member": ["{ age: number }[]", "{ age: number; year: number }[]"],
  "a result promises more": ["seed?: number", "seed: number"],
  "a choice is added, and results repeat it": ['"cohort" | "period"', '$& | "select"'],
  "a list of choices grows": ['"period"]', '"select", "period"]'],
  "a result gains a kind": ["Fixed | Simulated", '$& | { kind: "table"; mean: number }'],
  "a parameter takes another kind of result": ["fitted: Fit", "fitted: Fit | Fixed"],
  "a callback is given more": ["done: number", "$&, total: number"],
  "an overload is added": ["export declare function fit(", "$&path: string): Fixed; $&"],
  "a function becomes generic": [
    "refit(fits: readonly Fit[]): Promise<Fit>",
    "refit<F extends Fit | Fixed>(fits: readonly F[]): Promise<F>",
  ],
  "a function is renamed, and keeps its alias": [
    /export declare function price(.*)/,
    "declare function value$1 export { value, value as price };",
  ],
};

const { places, write, writePackage } = createWorkspace();
const changes = Object.entries({ ...breaking, ...compatible });
let breaks = [];
const breaksIn = (change) => {
  const name = `@mort/p${changes.findIndex(([title]) => title === change)} `;
  return breaks.filter((line) => line.startsWith(name));
};

beforeAll(async () => {
  const core = "export interface Data { deaths: number[] }";
  for (const name of ["core", "gone", "untyped"]) writePackage(name, "dist/index.d.ts", core);
  writePackage("core", "src/index.ts", core);
  for (const i of changes.keys()) writePackage(`p${i}`, "dist/index.d.ts", released);
  await takeSnapshot(places);

  changes.forEach(([title, [text, replacement]], i) => {
    const changed = released.replace(text, replacement);
    expect(changed === released, title).toBe(text === "");
    writePackage(`p${i}`, "src/index.ts", changed);
  });
  rmSync(join(places.root, "packages/gone"), { recursive: true });
  write("packages/untyped/package.json", { name: "@mort/untyped", exports: { ".": "./a.js" } });
  breaks = await findBreaks(places, ["types"]);
});

it.each(Object.keys(breaking))("fails when %s", (change) => {
  expect(breaksIn(change).join("\n")).toContain(breaking[change][2]);
});

it.each(Object.keys(compatible))("passes when %s", (change) => {
  expect(breaksIn(change)).toEqual([]);
});

it("fails when an entry point goes, or its types do", () => {
  expect(breaks).toContain("@mort/gone: the entry point has gone");
  expect(breaks).toContain("@mort/untyped: its types have gone");
});

it("never replaces a release's snapshot", async () => {
  await expect(takeSnapshot(places)).rejects.toThrow("1.0.0 has its snapshot");
});
