// `npm run release` builds, checks and packs every package. Only --publish sends anything anywhere.
import "../scripts/setup.mjs";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { fromRoot, runQuietly, turbo } from "../scripts/run.mjs";
import { publishedPackages } from "./packages.mjs";

function stopFor(problems) {
  if (problems.length === 0) return;
  console.error(problems.join("\n"));
  process.exit(1);
}

/** A published version has its changelog, and its promises on record. */
function unfinishedSteps(version) {
  const pending = readdirSync(fromRoot(".changeset")).filter((name) =>
    /(?<!^README)\.md$/.test(name),
  );
  if (pending.length > 0) return ["Changesets are waiting. Run npx changeset version."];
  if (existsSync(fromRoot(`tooling/release/snapshots/${version}`))) return [];
  return [`${version} has no snapshot. Run npm run snapshot, and commit it.`];
}

const { out, publish } = parseArgs({
  options: { out: { type: "string" }, publish: { type: "boolean" } },
}).values;
const destination = out ? resolve(process.env.INIT_CWD ?? ".", out) : fromRoot("tarballs");
const packages = publishedPackages();
if (publish) stopFor(unfinishedSteps(packages[0].manifest.version));

// A build restored from the cache leaves an older build's files beside its own.
for (const { folder } of packages) rmSync(join(folder, "dist"), { recursive: true, force: true });
if (!out) rmSync(destination, { recursive: true, force: true });
console.error(`Building and checking ${packages.length} packages...`);
turbo("build", "build:types");
runQuietly("node", ["tooling/release/dist/main.js"], { stdio: "inherit" });

// publint can be imported only once the workspace is installed.
const { packAll } = await import("./pack.mjs");
stopFor(await packAll(destination));
console.log(`Packed ${packages.length} packages in ${destination}`);

// pnpm insists on a clean main, goes in order of dependence, and skips what is already published.
if (publish) runQuietly("pnpm", ["-r", "publish", "--access", "public"], { stdio: "inherit" });
