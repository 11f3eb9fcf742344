// `npm start -- ARGS` runs `mort ARGS`, and `mort demo --records` when there are none.
import "./setup.mjs";

// npm runs scripts at the root; paths that the user typed are relative to where they stood.
process.chdir(process.env.INIT_CWD ?? ".");
if (process.argv.length === 2) process.argv.push("demo", "--records");
await import("../../apps/cli/dist/mort.js");
