// Runs in a package's folder before it is packed or published. The everyday build leaves out the
// type declarations, which are slow to make, so they are brought up to date here.
import { isPnpm, turbo } from "../scripts/run.mjs";
import { missingTypes } from "./inspect.mjs";
import { readManifest } from "./packages.mjs";

const { name } = readManifest(".");
if (!isPnpm) {
  console.error(`Only pnpm fills in the versions that ${name} depends on. Use npm run release.`);
  process.exit(1);
}

turbo("build", "build:types", `--filter=${name}`);
const problems = missingTypes(".");
for (const problem of problems) console.error(`${name}: ${problem}`);
if (problems.length > 0) process.exit(1);
