// Packing rewrites the built files, so `npm run check` runs this apart from the checks that read them.
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root, runMortJson } from "@mort/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { packAll } from "../pack.mjs";
import { publishedPackages, readManifest, tarballName } from "../packages.mjs";

const { devDependencies } = readManifest(root);
const scratch = mkdtempSync(join(tmpdir(), "mort-install-"));
afterAll(() => rmSync(scratch, { recursive: true }));

// A user's shell has none of the variables that npm sets for the script running this check.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_ENV)/.test(name),
  ),
);

function run(cwd, command, ...words) {
  const result = spawnSync(command, words, { cwd, env, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(result.status, `${command} ${words.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
  return result.stdout;
}

function newProject(name, ...packages) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run(folder, "npm", "install", "--no-audit", "--no-fund", ...packages);
  return folder;
}

/** The installed command must bootstrap on workers to the checkout's own numbers, and draw charts. */
function expectWorkingCommand(folder) {
  const mort = (...words) => run(folder, join(folder, "node_modules/.bin/mort"), ...words);
  mort("demo", "--write-data", ".");
  mort("data", "synthetic-national.csv", "--out", "national.xlsx");
  const words = [
    "bootstrap",
    join(folder, "national.xlsx"),
    ..."--model m7 --ages 60-89 --replicates 400".split(" "),
  ];
  expect(JSON.parse(mort(...words, "--workers", "2", "--json"))).toEqual(
    runMortJson(...words, "--workers", 1),
  );
  expect(readFileSync(join(folder, "mort-report.html"), "utf8")).toContain("<svg");
  mort("demo", "--records", "--out", "scheme.html");
  expect(readFileSync(join(folder, "scheme.html"), "utf8")).toContain("Value of the pensions");
}

describe("packed packages", () => {
  const tarballs = new Map(
    publishedPackages().map(({ manifest }) => [
      manifest.name,
      join(scratch, tarballName(manifest)),
    ]),
  );
  beforeAll(async () => {
    expect(await packAll(scratch)).toEqual([]);
  });

  it("serve a TypeScript program and the command", () => {
    const tools = ["typescript", "@types/node"].map((name) => `${name}@${devDependencies[name]}`);
    const folder = newProject("all", ...tarballs.values(), ...tools);
    expectWorkingCommand(folder);
    copyFileSync(join(root, "tooling/packaging/consumer.ts"), join(folder, "consumer.ts"));
    run(
      folder,
      "node_modules/.bin/tsc",
      ..."--strict --module nodenext --target es2023 --types node consumer.ts".split(" "),
    );
    const { mean, refits, chart } = JSON.parse(run(folder, process.execPath, "consumer.js"));
    expect([refits, chart.slice(0, 4)]).toEqual([200, "<svg"]);
    // 25 certain payments are worth 19.52 at 2%.
    expect(mean).toSatisfy((value) => value > 12 && value < 19.52);
  });

  it("price an annuity with no solver and no charts installed", () => {
    const folder = newProject(
      "prices",
      ...["core", "life-tables", "annuities"].map((name) => tarballs.get(`@mort/${name}`)),
    );
    expect(readdirSync(join(folder, "node_modules/@mort"))).toEqual([
      "annuities",
      "core",
      "life-tables",
    ]);
    const program = `import { annuity, price } from "@mort/annuities";
      console.log(price(annuity({ age: 65, term: 2 }), { firstAge: 65, q: [0.5, 0.5] }, { interest: 0 }).mean);`;
    expect(run(folder, process.execPath, "--input-type=module", "-e", program)).toBe("0.75\n");
  });
});

it("an install of the last commit from git gives a working command", () => {
  expectWorkingCommand(newProject("git", `git+${pathToFileURL(root)}`));
});
