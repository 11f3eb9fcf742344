// npm runs this when it installs the repository from git. The workspace's packages are not on
// offer there, so the command and its workers are bundled into dist/.
import { fromRoot, isPnpm } from "../scripts/run.mjs";
import { publishedPackages } from "./packages.mjs";

// pnpm runs `prepare` after every install, including the one just below.
if (isPnpm) process.exit(0);

await import("../scripts/setup.mjs");
const { bundleCommand } = await import("./bundle.mjs");
await bundleCommand({
  entry: fromRoot("apps/cli/dist/mort.js"),
  folders: publishedPackages().map(({ folder }) => folder),
  outdir: fromRoot("dist"),
});
