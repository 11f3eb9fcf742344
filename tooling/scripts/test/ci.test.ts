import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { root } from "@mort/testing";
import { expect, it, onTestFinished } from "vitest";

/** Runs .ci/run in an empty clone, where npm and node only say how they were called. */
function runCi({ hasShared = false, failing = "", env = {} }) {
  const parent = mkdtempSync(join(tmpdir(), "mort-ci-"));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  cpSync(join(root, ".ci/run"), join(parent, "clone/.ci/run"));
  mkdirSync(join(parent, "bin"));
  for (const name of ["npm", "node", "chromium"]) {
    const script = `#!/bin/sh\necho "${name} $* [$MORT_REQUIRE_DATA]"\n[ "$*" != "${failing}" ]`;
    writeFileSync(join(parent, "bin", name), script, { mode: 0o755 });
  }
  if (hasShared) {
    mkdirSync(join(parent, "shared/data"), { recursive: true });
    for (const name of ["cases", "conformance"])
      writeFileSync(join(parent, `shared/${name}.mjs`), "");
  }
  return spawnSync(join(parent, "clone/.ci/run"), {
    env: { PATH: join(parent, "bin") + delimiter + process.env.PATH, ...env },
    encoding: "utf8",
  });
}

it("runs the guard, conformance and the cases, and insists on real data", () => {
  const { status, stdout } = runCi({ hasShared: true, env: { CI: "true" } });
  expect(status).toBe(0);
  for (const step of ["test", "run guard", "run check", "conformance.mjs", "cases.mjs"])
    expect(stdout).toContain(`${step} [1]`);
  expect(stdout).not.toMatch(/Skipping|SKIPPED/);
});

it("passes without ../shared, and ends by saying what it skipped", () => {
  const { status, stdout } = runCi({});
  expect(status).toBe(0);
  expect(stdout).toMatch(/guard \[\].*SKIPPED.*real data.*conformance.*cases.*with 3 skipped/s);
});

it("fails at once without ../shared when CI is set", () => {
  const { status, stdout, stderr } = runCi({ env: { CI: "true" } });
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toContain("there is no ../shared/data");
});

it.each(["run guard", "../shared/cases.mjs"])("fails when %s does", (failing) => {
  expect(runCi({ hasShared: true, failing }).status).toBe(1);
});
