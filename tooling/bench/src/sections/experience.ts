import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sum } from "@mort/core";
import { syntheticRecords, syntheticTable, toCsv, toXtbml } from "@mort/data-hmd";
import { readRecords } from "@mort/data-hmd/node";
import { expose } from "@mort/experience";
import { duration, fromRoot, type Measurement, medianSeconds, runMort } from "../measure";

const members = 1_000_000;
const period = { from: "2015-01-01", to: "2024-12-31" };

async function besidePyears(file: string): Promise<Measurement> {
  const records = await readRecords(file);
  const own = await medianSeconds(() => expose(records, period), 3);
  const words = [fromRoot("tooling/bench/pyears.R"), file, "3"];
  const [seconds, deaths, years] = execFileSync("Rscript", words, { encoding: "utf8" })
    .trim()
    .split(" ")
    .map(Number);
  const { rows, checks } = expose(records, period);
  const exposure = sum(rows.map((row) => row.exposure));
  // A year is 365.25 days to pyears, and here the days between two birthdays.
  if (deaths !== checks.deathsUsed || !(Math.abs(years / exposure - 1) < 5e-4)) {
    throw new Error(
      `pyears has ${deaths} deaths in ${years} years, and mort ${checks.deathsUsed} in ${exposure}.`,
    );
  }
  return {
    what: "A million records over ten years into cells, with the checks, against survival::pyears",
    result: `${duration(own)} against ${duration(seconds)}: ${(seconds / own).toFixed(1)} times as fast`,
  };
}

function byCommand(large: string, small: string, table: string): Measurement[] {
  const limits = ["--from", period.from, "--to", period.to, "--json"];
  const analysis = ["--table", table, "--factors", "sex,pension,region"];
  const runs = {
    expose: runMort(["expose", large, ...limits]),
    experience: runMort(["experience", large, ...limits, ...analysis]),
  };
  const growth = runs.expose.seconds / runMort(["expose", small, ...limits]).seconds;
  return [
    ...Object.entries(runs).map(([name, { seconds, megabytes }]) => ({
      what: `\`mort ${name}\` on a CSV file of a million records in 13 columns`,
      result: `${duration(seconds)}, ${Math.round(megabytes)} MB`,
    })),
    {
      what: "`mort expose` on a million records against 250,000",
      result: `${growth.toFixed(1)} times the time`,
    },
  ];
}

export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), "mort-bench-"));
  try {
    const [large, small, table] = ["large.csv", "small.csv", "table.xml"].map((name) =>
      join(folder, name),
    );
    const text = toCsv(syntheticRecords({ members: members / 4 }).rows);
    const body = text.slice(text.indexOf("\n") + 1);
    writeFileSync(small, text);
    // Copies under other ids are as much work to read and count, and quicker to make.
    writeFileSync(large, [text, ...["A", "B", "C"].map((id) => body.replace(/^M/gm, id))].join(""));
    writeFileSync(table, toXtbml(syntheticTable()));
    return [...byCommand(large, small, table), await besidePyears(large)];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
