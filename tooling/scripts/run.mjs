import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";

export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const { packageManager } = JSON.parse(readFileSync(fromRoot("package.json"), "utf8"));

/**
 * Runs a program at the root, with the workspace's tools on the path. What it prints is shown only
 * if it fails, which ends this process too, so that standard output carries only what mort prints.
 */
export function runQuietly(program, words, options = {}) {
  const run = spawnSync(program, words, {
    cwd: fromRoot(""),
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    shell: process.platform === "win32",
    env: {
      ...process.env,
      PATH: `${fromRoot("node_modules/.bin")}${delimiter}${process.env.PATH}`,
      TURBO_TELEMETRY_DISABLED: "1",
    },
    ...options,
  });
  if (run.status === 0) return;
  console.error(run.error?.message ?? `${run.stdout ?? ""}${run.stderr ?? ""}`);
  process.exit(1);
}

export function turbo(...words) {
  runQuietly("turbo", ["run", ...words, "--output-logs=errors-only"]);
}

/** Whether pnpm, rather than npm, is running this script. */
export const isPnpm = /pnpm[^/\\]*$/.test(process.env.npm_execpath ?? "");
