// Usage: npm run bench -- [SECTION...]. Prints Markdown, for the manual's page on performance.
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

const names = Object.keys(sections);
const chosen = process.argv.slice(2).map((name) => checkChoice("The section", name, names));

console.log(
  `Node ${process.versions.node} on ${availableParallelism()} cores of ${cpus()[0].model}.\n`,
);
console.log("| What | Measured |\n|---|---|");
for (const name of chosen.length > 0 ? chosen : names) {
  for (const { what, result } of await (await sections[name]()).measure()) {
    console.log(`| ${what} | ${result} |`);
  }
}
