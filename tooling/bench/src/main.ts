// Usage: npm run bench -- [SECTION...]. Prints Markdown, for the manual's page on performance.
import { execFileSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { checkChoice } from "@mort/core";
import type { Measurement } from "./measure";

const sections: Record<string, () => Promise<{ measure: () => Promise<Measurement[]> }>> = {
  reading: () => import("./sections/reading"),
  fitting: () => import("./sections/fitting"),
  bootstrap: () => import("./sections/bootstrap"),
  projection: () => import("./sections/projection"),
  "gaussian-process": () => import("./sections/gaussian-process"),
  kinks: () => import("./sections/kinks"),
  workers: () => import("./sections/workers"),
  graduation: () => import("./sections/graduation"),
  pricing: () => import("./sections/pricing"),
  experience: () => import("./sections/experience"),
  report: () => import("./sections/report"),
};

const ROWS_OF = "--rows-of";

async function printRows(name: string): Promise<void> {
  for (const { what, result } of await (await sections[name]()).measure()) {
    console.log(`| ${what} | ${result} |`);
  }
}

/** Each section has its own process: once one detaches a buffer, V8 slows every later loop over typed arrays. */
function printTable(words: readonly string[]): void {
  const names = Object.keys(sections);
  const chosen = words.map((name) => checkChoice("The section", name, names));
  console.log(
    `Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0].model}.\n`,
  );
  console.log("| What | Measured |\n|---|---|");
  for (const name of chosen.length > 0 ? chosen : names) {
    execFileSync(process.execPath, [script, ROWS_OF, name], { stdio: "inherit" });
  }
}

const [, script, ...words] = process.argv;
if (words[0] === ROWS_OF) await printRows(words[1]);
else printTable(words);
