import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { checkChoice, InputError, MortError } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { drawFigure, figureFile } from "./figures";
import { markdown } from "./markdown";
import { readPanel } from "./panel";
import type { Context, Study } from "./study";

const studies: Record<string, () => Promise<{ run: (context: Context) => Promise<Study> }>> = {
  chen: () => import("./papers/chen"),
  dowd: () => import("./papers/dowd"),
  ekheden: () => import("./papers/ekheden"),
  wang: () => import("./papers/wang"),
  zhao: () => import("./papers/zhao"),
  sizes: () => import("./sizes"),
  "track-record": () => import("./track-record"),
};

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    options: { out: { type: "string" }, quick: { type: "boolean", default: false } },
    allowPositionals: true,
  });
  if (positionals.length !== 2 && `${positionals}` !== "sizes") {
    throw new InputError(
      "usage",
      `Usage: npm run study -- ${Object.keys(studies).join("|")} HMD_FOLDER [--out FOLDER] [--quick]`,
    );
  }
  const name = checkChoice("The study", positionals[0], Object.keys(studies));
  const folder = positionals[1];
  const read: Context["read"] = (code, sex) => readMortality(join(folder, code), { sex });
  const readIfPresent: Context["readIfPresent"] = async (code, sex) =>
    existsSync(join(folder, code)) ? read(code, sex) : undefined;
  const readCsvIfPresent: Context["readCsvIfPresent"] = async (file, sex) => {
    const path = join(folder, "..", "csv", file);
    return existsSync(path) ? readMortality(path, { sex }) : undefined;
  };
  const readUnIfPresent: Context["readUnIfPresent"] = async (country) => {
    const [deaths, exposures] = ["deaths", "population"].map((count) =>
      join(folder, "..", "as-published", `wpp2017-${count}-male.csv`),
    );
    return existsSync(deaths) ? readMortality(deaths, { exposures, country }) : undefined;
  };
  const study = await (await studies[name]()).run({
    read,
    readIfPresent,
    readCsvIfPresent,
    readUnIfPresent,
    readPanel: () => readPanel(join(folder, "..", "panel")),
    quick: values.quick,
  });
  const page = markdown(name, study);
  console.log(page);
  if (!values.out) return;
  await mkdir(values.out, { recursive: true });
  await writeFile(join(values.out, `${name}.md`), page);
  for (const figure of study.sections.flatMap(({ figures = [] }) => figures)) {
    await writeFile(join(values.out, figureFile(name, figure)), `${drawFigure(figure)}\n`);
  }
}

// npm runs scripts at the root; paths that the user typed are relative to where they stood.
process.chdir(process.env.INIT_CWD ?? ".");
await main().catch((error: unknown) => {
  if (!(error instanceof MortError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
});
