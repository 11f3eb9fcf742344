import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root as checkout } from "@mort/testing";
import { afterAll } from "vitest";
import { writeText } from "../src/workspace";

/** A small workspace laid out like mort's, to take a snapshot of and then to change. */
export function createWorkspace() {
  const root = mkdtempSync(join(tmpdir(), "mort-release-"));
  afterAll(() => rmSync(root, { recursive: true }));
  const write = (path, content) =>
    writeText(join(root, path), typeof content === "string" ? content : JSON.stringify(content));
  write("tsconfig.json", {
    compilerOptions: {
      ...{ strict: true, target: "es2023", lib: ["es2023"], types: [] },
      ...{ module: "esnext", moduleResolution: "bundler" },
      paths: { "@mort/*": ["./packages/*/src/index.ts"] },
    },
  });
  write("apps/cli/package.json", { version: "1.0.0", type: "module", bin: { mort: "mort.js" } });
  symlinkSync(join(checkout, "apps/cli/node_modules"), join(root, "node_modules"), "junction");
  write("examples/commands.txt", "");

  const writeCommand = (body) =>
    write(
      "apps/cli/mort.js",
      `import { Command, InvalidArgumentError, Option } from "commander";
      const program = new Command("mort");
      ${body}
      await program.parseAsync();`,
    );
  writeCommand("");

  function writePackage(name, file, text) {
    const exports = { ".": { types: "./dist/index.d.ts" } };
    write(`packages/${name}/package.json`, { name: `@mort/${name}`, exports });
    write(`packages/${name}/${file}`, text);
  }

  const places = { root, snapshots: join(root, "snapshots"), examples: join(root, "examples") };
  return { places, write, writeCommand, writePackage };
}
