import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dataRows } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { type Fit, fit } from "@mort/fitting";
import { leeCarter, m7 } from "@mort/models";
import { dataPath, fromRoot } from "./measure";

type Case = "m7" | "m1";

/** The fit that gnm is timed on too: England and Wales males, 1961-2011. gnm's M7 is binomial. */
export async function standardFit(name: Case): Promise<() => Fit> {
  const data = await readMortality(dataPath("csv/ew-male-1961-2011.csv"));
  if (name === "m7") return () => fit(m7(), data, { ages: [50, 89], likelihood: "binomial" });
  return () => fit(leeCarter(), data, { ages: [0, 100] });
}

const timed = new Map<Case, number>();

/** The median seconds of one fit by gnm, measured once in a run. */
export async function gnmSeconds(name: Case): Promise<number> {
  const known = timed.get(name);
  if (known !== undefined) return known;
  const fitted = (await standardFit(name))();
  const folder = mkdtempSync(join(tmpdir(), "mort-bench-"));
  try {
    const file = join(folder, "cells.csv");
    const lines = dataRows(fitted.data).map((row) => Object.values(row).join(","));
    writeFileSync(file, `year,age,deaths,exposure\n${lines.join("\n")}\n`);
    const words = [fromRoot("tooling/bench/gnm.R"), name, file, name === "m7" ? "21" : "5"];
    const [seconds, deviance] = execFileSync("Rscript", words, { encoding: "utf8" })
      .trim()
      .split(" ")
      .map(Number);
    if (!(Math.abs(deviance - fitted.deviance) < 0.01))
      throw new Error(`gnm's deviance is ${deviance}, and mort's ${fitted.deviance}.`);
    timed.set(name, seconds);
    return seconds;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
