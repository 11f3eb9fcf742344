import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { describeRealData, realDataPath, root } from "@mort/testing";
import ts from "typescript";
import { afterAll, beforeAll, expect, it } from "vitest";

const packages = readdirSync(join(root, "packages"));
const manual = readdirSync(join(root, "apps/docs")).filter(
  (name) => ["guide", "methods"].includes(name) || name.endsWith(".md"),
);
const pages = [
  "README.md",
  "apps/cli/README.md",
  ...packages.map((name) => `packages/${name}/README.md`),
  ...manual
    .flatMap((name) =>
      name.endsWith(".md")
        ? [name]
        : readdirSync(join(root, "apps/docs", name)).map((file) => `${name}/${file}`),
    )
    .filter((name) => name.endsWith(".md"))
    .map((name) => `apps/docs/${name}`),
];

/** A page's fenced blocks: programs (ts), commands (sh), and files (any language, with a [name]). */
function blocksOf(page) {
  const fences = readFileSync(join(root, page), "utf8").matchAll(
    /^```(\w+)(?: \[(.+)\])?\n([\s\S]*?)^```/gm,
  );
  return [...fences].map(([, language, file, text]) => ({ language, file, text }));
}

const scratch = mkdtempSync(join(tmpdir(), "mort-examples-"));
const folderOf = (page) => join(scratch, page.replaceAll("/", "-"));

function run(command, words, cwd) {
  const env = { ...process.env, PATH: `${join(scratch, "bin")}${delimiter}${process.env.PATH}` };
  const result = spawnSync(command, words, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(result.status, `${words.join(" ")}\n${result.stdout.slice(-3000)}${result.stderr}`).toBe(
    0,
  );
  expect(result.stdout, words.join(" ")).not.toMatch(/\b(NaN|undefined)\b/);
}

afterAll(() => rmSync(scratch, { recursive: true }));

describeRealData("the examples", () => {
  beforeAll(() => {
    for (const folder of ["bin", "node_modules/@mort"])
      mkdirSync(join(scratch, folder), { recursive: true });
    for (const name of packages)
      symlinkSync(join(root, "packages", name), join(scratch, "node_modules/@mort", name));
    symlinkSync(join(root, "node_modules/@types"), join(scratch, "node_modules/@types"));
    symlinkSync(join(root, "apps/cli/dist/mort.js"), join(scratch, "bin/mort"));
    writeFileSync(join(scratch, "package.json"), '{ "type": "module" }');
    run("mort", ["demo", "--write-data", "."], scratch);
    for (const page of pages) {
      const folder = folderOf(page);
      mkdirSync(folder);
      for (const name of ["hmd", "csv", "as-published"])
        symlinkSync(realDataPath(name), join(folder, name));
      for (const name of ["scheme.csv", "national.csv"])
        writeFileSync(join(folder, name), readFileSync(join(scratch, `synthetic-${name}`)));
      for (const name of readdirSync(scratch).filter((file) => file.startsWith("synthetic-")))
        copyFileSync(join(scratch, name), join(folder, name));
      blocksOf(page).forEach(({ language, file, text }, i) => {
        if (file || language === "ts") writeFileSync(join(folder, file ?? `example-${i}.ts`), text);
      });
    }
  });

  it("type-check against the built packages", () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      module: "nodenext",
      target: "es2023",
      types: ["node"],
      skipLibCheck: true,
    };
    writeFileSync(
      join(scratch, "tsconfig.json"),
      JSON.stringify({ compilerOptions, include: ["*/*.ts"] }),
    );
    run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "-p", scratch], scratch);
  });

  const runnable = pages.filter((page) =>
    blocksOf(page).some(
      ({ language, text }) => language === "ts" || (language === "sh" && /^mort /m.test(text)),
    ),
  );

  it("are in every package's README", () => {
    expect(runnable).toEqual(
      expect.arrayContaining(packages.map((name) => `packages/${name}/README.md`)),
    );
  });

  it.each(runnable)("of %s run", (page) => {
    const folder = folderOf(page);
    blocksOf(page).forEach(({ language, text }, i) => {
      if (language !== "ts" && language !== "sh") return;
      expect(text, "An example that needs the network must be fenced as text").not.toMatch(
        /mort fetch|fetchHmd/,
      );
      if (language === "ts") {
        const { outputText } = ts.transpileModule(text, {
          compilerOptions: { module: "esnext", target: "es2023" },
        });
        writeFileSync(join(folder, `example-${i}.js`), outputText);
        run(process.execPath, [`example-${i}.js`], folder);
      } else {
        const lines = text.replaceAll("\\\n", " ").split("\n");
        for (const line of lines.filter((words) => words.startsWith("mort ")))
          run("bash", ["-o", "pipefail", "-c", line], folder);
      }
    });
  });
});
