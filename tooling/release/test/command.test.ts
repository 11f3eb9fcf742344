import { beforeAll, describe, expect, it } from "vitest";
import { findBreaks, takeSnapshot } from "../src/guard";
import { createWorkspace } from "./fixture";

const released = `
function number(text) {
  if (Number.isNaN(Number(text))) throw new InvalidArgumentError("Expected a number.");
  return Number(text);
}
program.command("test").command("lrt").argument("<data>").argument("[other]")
  .addOption(new Option("--type <name>").choices(["parametric", "residual"]))
  .option("-r, --rate <rate>", "", number)
  .option("--title <text>")
  .option("--json")
  .action(() => console.log(JSON.stringify({ df: 2, note: null, rows: [{ age: 65, m: 0.01 }], warnings: [{ code: "a" }] })));
`;

const { places, write, writeCommand, writePackage } = createWorkspace();

beforeAll(async () => {
  writePackage("core", "dist/index.d.ts", "export {};");
  write("examples/commands.txt", "# A comment.\ntest lrt data.csv\n");
  writeCommand(released);
  await takeSnapshot(places);
});

function breaksAfter(part, text, replacement) {
  expect(released).toMatch(text);
  writeCommand(released.replace(text, replacement));
  return findBreaks(places, [part]);
}

describe("flags", () => {
  it.each([
    ['"lrt"', '"ratio"', "mort test lrt: the command has gone"],
    ["--title", "--heading", "mort test lrt --title: has gone"],
    ["-r, ", "", "mort test lrt -r: has gone"],
    ['"residual"', '"wild"', "mort test lrt --type: no longer accepts residual"],
    ["Number.isNaN(", "!Number.isInteger(", "mort test lrt --rate: no longer accepts 0.5"],
    ['"--json"', '"--json <file>"', "mort test lrt --json: its value was none and is now required"],
    [
      'option("--title <text>")',
      'addOption(new Option("--title <text>").choices(["a"]))',
      "mort test lrt --title: now takes only a",
    ],
    ['option("--title', 'requiredOption("--title', "mort test lrt --title: is now required"],
    [".action", '.requiredOption("--age <n>").action', "mort test lrt --age: is now required"],
    ["[other]", "<other>", "mort test lrt: needs more arguments"],
    ['.argument("[other]")', "", "mort test lrt: takes fewer arguments"],
  ])("fail when %s becomes %s", async (text, replacement, found) => {
    expect(await breaksAfter("flags", text, replacement)).toContain(found);
  });

  it.each([
    ["a flag is added", ".action", '.option("--age <n>").action'],
    ["a choice is added", '"residual"', '$&, "wild"'],
    ["a choice opens to any text", /\.choices\(.*\]\)/, ""],
    [
      "a flag stays as a hidden alias",
      'new Option("--type <name>")',
      'new Option("--bootstrap-type <name>")).addOption($&.hideHelp()',
    ],
    ["a command is renamed, and keeps its alias", '"lrt")', '"ratio").alias("lrt")'],
  ])("pass when %s", async (_, text, replacement) => {
    expect(await breaksAfter("flags", text, replacement)).toEqual([]);
  });
});

describe("JSON keys", () => {
  it.each([
    ["m: 0.01", "rate: 0.01", "rows[].m has gone"],
    ["rows:", "cells:", "rows has gone"],
    ["df: 2", "df: null", "df was number and is now null"],
    ["() => console.log", '() => program.error("error: no") ?? ', "error: no"],
  ])("fail when %s becomes %s", async (text, replacement, found) => {
    expect(await breaksAfter("json", text, replacement)).toEqual([
      `mort test lrt data.csv --json: ${found}`,
    ]);
  });

  it("pass when a key is added, a null is filled, and a warning is no longer due", async () => {
    const document = 'df: 3, note: "a", p: 1, rows: [{ age: 65, m: 1, q: 1 }], warnings: []';
    expect(await breaksAfter("json", /df: 2.*\]/, document)).toEqual([]);
  });
});
