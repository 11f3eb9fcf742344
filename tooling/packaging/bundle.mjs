import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { build } from "esbuild";

/** How a package names its worker: a file beside the one that starts it. */
const workerUrl = /(?<=new URL\(\s*"\.\/)[\w.-]+\.js(?=",\s*import\.meta\.url)/g;

/** Packages may give their workers the same name, and the bundle is one folder. */
const bundledName = (dist, file) => `${basename(dirname(dist))}-${file}`;

function workersOf(dist) {
  return readdirSync(dist)
    .filter((file) => file.endsWith(".js"))
    .flatMap((file) => readFileSync(join(dist, file), "utf8").match(workerUrl) ?? [])
    .filter((file) => existsSync(join(dist, file)))
    .map((file) => [basename(bundledName(dist, file), ".js"), join(dist, file)]);
}

/** Bundles the command, and the workers that the built packages start, with all that they import. */
export async function bundleCommand({ entry, folders, outdir }) {
  const dists = folders.map((folder) => join(folder, "dist"));
  const renameWorkers = ({ path }) => {
    const dist = dirname(path);
    if (!dists.includes(dist)) return undefined;
    const code = readFileSync(path, "utf8");
    return { contents: code.replace(workerUrl, (file) => bundledName(dist, file)) };
  };
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: { mort: entry, ...Object.fromEntries(dists.flatMap(workersOf)) },
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    plugins: [
      { name: "workers", setup: ({ onLoad }) => onLoad({ filter: /\.js$/ }, renameWorkers) },
    ],
    // The root tsconfig's paths would swap in the sources, and the browser's document for Node's.
    tsconfigRaw: {},
    // Bundled CommonJS libraries call require, which an ES module lacks.
    banner: {
      js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
    },
    logLevel: "error",
  });
}
