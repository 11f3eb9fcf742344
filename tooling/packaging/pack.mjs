import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runQuietly } from "../scripts/run.mjs";
import { inspectTarball } from "./inspect.mjs";
import { prepack, publishedPackages, tarballName } from "./packages.mjs";

/** Packs and inspects every package. The tarballs reach the folder only if none has a problem. */
export async function packAll(destination) {
  const scratch = mkdtempSync(join(tmpdir(), "mort-pack-"));
  const problems = [];
  for (const { folder, manifest } of publishedPackages()) {
    runQuietly("pnpm", ["pack", "--pack-destination", scratch], { cwd: folder });
    const found = await inspectTarball(join(scratch, tarballName(manifest)));
    if (manifest.scripts?.prepack !== prepack) found.push(`Its prepack script must be: ${prepack}`);
    problems.push(...found.map((problem) => `${manifest.name}: ${problem}`));
  }
  if (problems.length === 0) cpSync(scratch, destination, { recursive: true });
  rmSync(scratch, { recursive: true });
  return problems;
}
