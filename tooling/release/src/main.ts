// `main.js [PART...]` checks this checkout. `main.js snapshot [CHECKOUT]` records a release.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { findBreaks, type Part, parts, releases, takeSnapshot } from "./guard";

const near = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const places = {
  root: near("../../../"),
  snapshots: near("../snapshots"),
  examples: near("../examples"),
};

function isPart(word: string): word is Part {
  return parts.some((part) => part === word);
}

async function main(words: readonly string[]): Promise<number> {
  if (words[0] === "snapshot") {
    console.log(
      `Wrote ${await takeSnapshot({ ...places, root: resolve(words[1] ?? places.root) })}`,
    );
    return 0;
  }
  if (!words.every(isPart)) throw new Error(`The parts to check are ${parts.join(", ")}.`);
  const chosen = words.length > 0 ? words : parts;
  const breaks = await findBreaks(places, chosen);
  const checked = `${releases(places.snapshots).join(", ")} (${chosen.join(", ")})`;
  if (breaks.length === 0) console.log(`Keeps the promises of ${checked}.`);
  else console.error(`Breaks the promises of ${checked}:\n\n${breaks.join("\n")}`);
  return breaks.length === 0 ? 0 : 1;
}

process.exitCode = await main(process.argv.slice(2)).catch((error: Error) => {
  console.error(`error: ${error.message}`);
  return 2;
});
