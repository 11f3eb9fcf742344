// Installs and builds the workspace with nothing but Node and npm on the machine.
import { existsSync, readFileSync } from "node:fs";
import { fromRoot, packageManager, runQuietly, turbo } from "./run.mjs";

/** pnpm keeps a copy of the lockfile that it last installed. */
function isInstalled() {
  const copy = fromRoot("node_modules/.pnpm/lock.yaml");
  return existsSync(copy) && readFileSync(copy).equals(readFileSync(fromRoot("pnpm-lock.yaml")));
}

if (!isInstalled()) {
  console.error("Installing and building mort...");
  const flags = ["--frozen-lockfile", "--config.confirm-modules-purge=false"];
  runQuietly("npx", ["-y", packageManager, "install", ...flags]);
}
turbo("build");
