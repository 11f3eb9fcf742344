import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { commandRunner } from "../src/command-runner";

const folder = mkdtempSync(join(tmpdir(), "mort-runner-"));
afterAll(() => rmSync(folder, { recursive: true }));

writeFileSync(join(folder, "state.mjs"), "export const seen = [];");
const program = join(folder, "program.mjs");
writeFileSync(
  program,
  `import { seen } from "./state.mjs";
  const word = process.argv[2];
  console.log(word, seen.push(word));
  if (word === "refuse") process.exitCode = 2;
  if (word === "exit") process.exit(3);
  if (word === "crash") throw new Error("crashed");
  if (word === "stall") await new Promise(() => {});
  setTimeout(() => console.error("later"), 1);`,
);
const run = commandRunner(program);

it.each(["refuse", "succeed", "exit", "crash", "stall"])("can %s as a process does", (word) => {
  const spawned = spawnSync(process.execPath, [program, word], { encoding: "utf8" });
  const gist = ({ status, stdout, stderr }) => [status, stdout, stderr.match(/later|crashed/)?.[0]];
  expect(gist(run([word]))).toEqual(gist(spawned));
});
