import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "../scripts/run.mjs";

export const readManifest = (folder) =>
  JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** Every package of the workspace that is not private. */
export function publishedPackages() {
  return ["packages", "apps"]
    .flatMap((parent) => readdirSync(fromRoot(parent)).map((name) => fromRoot(`${parent}/${name}`)))
    .filter((folder) => existsSync(join(folder, "package.json")))
    .map((folder) => ({ folder, manifest: readManifest(folder) }))
    .filter(({ manifest }) => !manifest.private);
}

/** The name that pnpm gives a package's tarball. */
export function tarballName({ name, version }) {
  return `${name.replace("@", "").replace("/", "-")}-${version}.tgz`;
}

/** Each package's `prepack` script. */
export const prepack = "node ../../tooling/packaging/prepack.mjs";
