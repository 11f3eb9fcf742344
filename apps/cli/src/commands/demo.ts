import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "@mort/core";
import {
  mortalityRows,
  syntheticNational,
  syntheticScale,
  syntheticScheme,
  syntheticTable,
  toCsv,
  toXtbml,
} from "@mort/data-hmd";
import { writeFileAtomic } from "@mort/data-hmd/node";
import { analyse, analyseScheme, demoScheme } from "@mort/report";
import type { Command } from "commander";
import { addReportOutputFlags, onProgress, type ReportFlags, writeReport } from "../output/report";

interface Flags extends ReportFlags {
  readonly records?: boolean;
  readonly writeData?: string;
}

function syntheticFiles(): Record<string, string | Uint8Array> {
  const { file, options } = demoScheme();
  const tables = (["female", "male"] as const).flatMap((sex) => [
    [`table-${sex}.xml`, toXtbml(syntheticTable({ sex }))],
    [`scale-${sex}.xml`, toXtbml(syntheticScale({ sex }))],
  ]);
  return {
    "scheme.csv": toCsv(mortalityRows(syntheticScheme())),
    "national.csv": toCsv(mortalityRows(syntheticNational())),
    "members.csv": file.bytes,
    "reference.csv": toCsv(
      Object.values(options.reference ?? {}).flatMap((data) => mortalityRows(data)),
    ),
    ...Object.fromEntries(tables),
  };
}

async function writeData(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((cause: Error) => {
    throw new InputError("cannot-write", `Cannot make the folder ${folder}: ${cause.message}`, {
      cause,
    });
  });
  for (const [name, content] of Object.entries(syntheticFiles())) {
    const path = join(folder, `synthetic-${name}`);
    await writeFileAtomic(path, content);
    console.error(`Wrote ${path}`);
  }
}

async function run(flags: Flags): Promise<void> {
  if (flags.writeData !== undefined) await writeData(flags.writeData);
  if (flags.records) {
    const { file, options } = demoScheme();
    return writeReport(await analyseScheme(file, { ...options, onProgress }), flags);
  }
  const analysis = await analyse(syntheticScheme(), { reference: syntheticNational(), onProgress });
  return writeReport(analysis, flags);
}

export function define(command: Command): void {
  command
    .description(
      "Write the report for a synthetic pension scheme, with a synthetic national population as its reference. It needs no data.",
    )
    .option(
      "--records",
      "start from the scheme's members, and go on to the value of their pensions",
    );
  addReportOutputFlags(command);
  command
    .option(
      "--write-data <folder>",
      "also write the synthetic populations, members, tables and scales there, to try other commands on",
    )
    .addHelpText("after", "\nExamples:\n  mort demo --records\n  mort demo --write-data .")
    .action(run);
}
