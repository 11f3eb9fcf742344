import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { root } from "@mort/testing";
import { afterAll, describe, expect, it } from "vitest";
import { bundleCommand } from "../bundle.mjs";
import { inspectTarball } from "../inspect.mjs";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "mort-packaging-")));
afterAll(() => rmSync(scratch, { recursive: true }));

function writeFolder(files) {
  const folder = mkdtempSync(join(scratch, "case-"));
  for (const [path, text] of Object.entries(files)) {
    if (text === null) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
  return folder;
}

describe("a tarball", () => {
  const exports = { ".": { types: "./dist/index.d.ts", default: "./dist/index.js" } };
  const manifest = (changes) =>
    JSON.stringify({ name: "sample", version: "1.0.0", type: "module", exports, ...changes });
  const sound = {
    "package.json": manifest(),
    "README.md": "[Licence](./LICENSE), [top](#top), [HMD](https://www.mortality.org), `a[0](b)`",
    LICENSE: "MIT",
    "dist/index.js": 'import "node:fs";\nexport const one = 1;',
    "dist/index.d.ts": "export declare const one: 1;",
  };

  function inspect(changes) {
    const files = Object.entries({ ...sound, ...changes });
    const cwd = writeFolder(
      Object.fromEntries(files.map(([path, text]) => [`package/${path}`, text])),
    );
    execFileSync("tar", ["-czf", "sample.tgz", "package"], { cwd });
    return inspectTarball(join(cwd, "sample.tgz"));
  }

  it("passes when it is whole", async () => {
    expect(await inspect({})).toEqual([]);
  });

  it.each([
    ['"." has no type declarations', { "dist/index.d.ts": null }],
    ['"." has no type', { "package.json": manifest({ exports: { ".": "./dist/index.js" } }) }],
    ["publint: ", { "dist/index.js": null }],
    ["no README.md", { "README.md": null }],
    ["links to ../../apps/docs/index.md", { "README.md": "[Manual](../../apps/docs/index.md)" }],
    ["links to src/fit.ts", { "README.md": "[fit]: src/fit.ts" }],
    ["links to fan.svg", { "README.md": '<img src="fan.svg">' }],
    ["imports @mort/core", { "dist/index.js": 'export { sum } from "@mort/core";' }],
    ["depends on fflate", { "package.json": manifest({ dependencies: { fflate: "1" } }) }],
  ])("is refused with: %s", async (problem, changes) => {
    expect((await inspect(changes)).join("\n")).toContain(problem);
  });
});

it("refuses to be packed by npm, which would leave workspace versions in the manifest", () => {
  const { status, stderr } = spawnSync(
    process.execPath,
    [join(root, "tooling/packaging/prepack.mjs")],
    { cwd: join(root, "packages/core"), env: { npm_execpath: "npm-cli.js" }, encoding: "utf8" },
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining("Use npm run release")]);
});

it("bundles each package's worker, even when two have the same name", async () => {
  const starter = `import { Worker } from "node:worker_threads";
    new Worker(new URL("./worker.js", import.meta.url));`;
  const folder = writeFolder({
    "package.json": '{ "type": "module" }',
    "mort.js": 'import "./one/dist/index.js"; import "./two/dist/index.js";',
    "one/dist/index.js": starter,
    "one/dist/worker.js": 'console.log("one");',
    "two/dist/index.js": starter,
    "two/dist/worker.js": 'console.log("two");',
  });
  const folders = ["one", "two"].map((name) => join(folder, name));
  await bundleCommand({ entry: join(folder, "mort.js"), folders, outdir: join(folder, "out") });
  for (const built of folders) rmSync(built, { recursive: true });
  const printed = execFileSync(process.execPath, [join(folder, "out/mort.js")], {
    encoding: "utf8",
  });
  expect(printed.trim().split("\n").sort()).toEqual(["one", "two"]);
});
