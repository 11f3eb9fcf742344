import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { InputError, type MortalityData } from "@mort/core";
import { mortalityRows, syntheticNational, syntheticScheme } from "@mort/data-hmd";
import { writeRows } from "@mort/data-hmd/node";
import { analyse } from "@mort/report";
import type { Command } from "commander";
import { addReportOutputFlags, onProgress, type ReportFlags, writeReport } from "../output/report";

interface Flags extends ReportFlags {
  readonly writeData?: string;
}

async function writeData(
  folder: string,
  populations: Record<string, MortalityData>,
): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((cause: Error) => {
    throw new InputError("cannot-write", `Cannot make the folder ${folder}: ${cause.message}`, {
      cause,
    });
  });
  for (const [name, data] of Object.entries(populations)) {
    const path = join(folder, `synthetic-${name}.csv`);
    await writeRows(path, mortalityRows(data));
    console.error(`Wrote ${path}`);
  }
}

async function run(flags: Flags): Promise<void> {
  const [scheme, national] = [syntheticScheme(), syntheticNational()];
  if (flags.writeData !== undefined) await writeData(flags.writeData, { scheme, national });
  await writeReport(await analyse(scheme, { reference: national, onProgress }), flags);
}

export function define(command: Command): void {
  command.description(
    "Write the report for a synthetic pension scheme, with a synthetic national population as its reference. It needs no data.",
  );
  addReportOutputFlags(command);
  command
    .option(
      "--write-data <folder>",
      "also write synthetic-scheme.csv and synthetic-national.csv there, to try other commands on",
    )
    .addHelpText("after", "\nExample:\n  mort demo --write-data .")
    .action(run);
}
