import type { BigIntStats } from "node:fs";
import { stat } from "node:fs/promises";
import { dirname, extname } from "node:path";
import { InputError, type Row, type Warning } from "@mort/core";
import { writeFileAtomic, writeRows } from "@mort/data-hmd/node";
import { type Command, Option } from "commander";
import { type Charts, drawChart } from "./charts";
import { markGraduated } from "./graduated-rows";
import { printResult } from "./print";
import { warningLines } from "./warnings";

export interface OutputFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly chart?: string;
}

/** What a command can write, besides tables and JSON. */
export interface Formats {
  /** The names of its charts, for .svg. With several, --chart picks one. */
  readonly charts?: readonly string[];
  /** The .html file that it writes unless --out names another. */
  readonly page?: string;
  /** Whether it writes rates as .xml, in XTbML. */
  readonly xtbml?: boolean;
}

/** A command's result in each form that it can take. Only the forms asked for are made. */
export interface Output {
  readonly warnings: readonly Warning[];
  /** The codes of warnings that the command will raise as its error, and so are not printed twice. */
  readonly saidLater?: readonly string[];
  /** Whether the data themselves are the subject, so that every note on them is printed in full. */
  readonly isAboutData?: boolean;
  /** The short readable form. */
  readonly text: () => string;
  /** The document for --json. The warnings are added to it. */
  readonly json: () => object;
  /** Tidy rows, for .csv and .xlsx. */
  readonly rows: () => readonly Row[];
  /** Further keys for a .json file. */
  readonly saved?: () => object;
  /** For .svg. */
  readonly charts?: Charts;
  /** For .html. */
  readonly page?: () => string;
  /** For .xml. */
  readonly xtbml?: () => string;
  /** For .xlsx, in place of the rows. */
  readonly workbook?: () => Promise<Uint8Array>;
}

type Writer = (path: string, output: Output, flags: OutputFlags) => Promise<void>;

const writeTable = (path: string, output: Output): Promise<void> =>
  writeRows(path, markGraduated(output.rows(), output.warnings));

/** How to write each kind of file, by its ending. */
const writers: Readonly<Record<string, Writer>> = {
  ".csv": writeTable,
  ".xlsx": async (path, output) =>
    output.workbook ? writeFileAtomic(path, await output.workbook()) : writeTable(path, output),
  ".json": (path, { json, warnings, saved }) =>
    writeFileAtomic(path, `${JSON.stringify({ ...json(), warnings, ...saved?.() })}\n`),
  ".svg": async (path, { charts }, { chart }) =>
    writeFileAtomic(path, await drawChart(charts, chart)),
  ".xml": (path, { xtbml }) => writeFileAtomic(path, xtbml?.() ?? ""),
  ".html": (path, { page }) => writeFileAtomic(path, page?.() ?? ""),
};

function endingOf(path: string): string {
  return extname(path).toLowerCase();
}

/** Refuses a bad --out before the work starts, and one that would overwrite an input. */
async function checkOut(command: Command, endings: readonly string[]): Promise<void> {
  const { out, chart, ...others } = command.opts();
  if (chart !== undefined && endingOf(out ?? "") !== ".svg") {
    throw new InputError("invalid-option", "--chart needs a file to draw in: add --out FILE.svg.");
  }
  if (out === undefined) return;
  if (!endings.includes(endingOf(out))) {
    throw new InputError(
      "unknown-format",
      `Cannot write ${out}: the ending must be one of ${endings.join(", ")}.`,
    );
  }
  const inspect = (path: string): Promise<BigIntStats | undefined> =>
    stat(path, { bigint: true }).catch(() => undefined);
  if (!(await inspect(dirname(out)))?.isDirectory()) {
    throw new InputError(
      "cannot-write",
      `Cannot write ${out}: there is no folder ${dirname(out)}.`,
    );
  }
  const existing = await inspect(out);
  if (!existing) return;
  for (const value of [...command.args, ...Object.values(others).flat()]) {
    const input = typeof value === "string" ? await inspect(value) : undefined;
    if (input?.ino === existing.ino && input.dev === existing.dev) {
      throw new InputError(
        "cannot-write",
        `--out would overwrite the input ${value}. Choose another name.`,
      );
    }
  }
}

export function addOutputFlags(command: Command, { charts = [], page, xtbml }: Formats = {}): void {
  const endings = [
    ...(page ? [".html"] : []),
    ".csv",
    ".xlsx",
    ".json",
    ...(xtbml ? [".xml"] : []),
    ...(charts.length > 0 ? [".svg"] : []),
  ];
  command
    .optionsGroup("Output:")
    .option("--json", "print one JSON document in place of the table")
    .option(
      "--out <file>",
      `write the result to a file, in the format of its ending: ${endings.join(", ")}`,
      page,
    )
    .hook("preAction", () => checkOut(command, endings));
  if (charts.length < 2) return;
  command.addOption(
    new Option("--chart <name>", `what a .svg shows (default: ${charts[0]})`).choices(charts),
  );
}

/** Prints a result and its warnings, and writes the file that --out names. */
export async function emit(flags: OutputFlags, output: Output): Promise<void> {
  const unsaid = output.warnings.filter(({ code }) => !output.saidLater?.includes(code));
  for (const line of warningLines(unsaid, { folds: !output.isAboutData })) console.error(line);
  if (flags.out) await writers[endingOf(flags.out)](flags.out, output, flags);
  printResult(
    flags.json ? JSON.stringify({ ...output.json(), warnings: output.warnings }) : output.text(),
  );
  if (flags.out) console.error(`Wrote ${flags.out}`);
}
