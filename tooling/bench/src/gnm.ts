import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dataRows } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { type Fit, fit } from "@mort/fitting";
import { leeCarter, m7 } from "@mort/models";
import { dataPath, fromRoot, medianSeconds } from "./measure";

type Case = "m7" | "m1";

/** The fit that gnm is timed on too: England and Wales males, 1961-2011. gnm's M7 is binomial. */
export async function standardFit(name: Case): Promise<() => Fit> {
  const data = await readMortality(dataPath("csv/ew-male-1961-2011.csv"));
  if (name === "m7") return () => fit(m7(), data, { ages: [50, 89], likelihood: "binomial" });
  return () => fit(leeCarter(), data, { ages: [0, 100] });
}

/** The median seconds of one fit by gnm. */
export async function gnmSeconds(name: Case): Promise<number> {
  const fitted = (await standardFit(name))();
  const folder = mkdtempSync(join(tmpdir(), "mort-bench-"));
  try {
    const file = join(folder, "cells.csv");
    const lines = dataRows(fitted.data).map((row) => Object.values(row).join(","));
    writeFileSync(file, `year,age,deaths,exposure\n${lines.join("\n")}\n`);
    const words = [fromRoot("tooling/bench/gnm.R"), name, file, name === "m7" ? "11" : "3"];
    const [seconds, deviance] = execFileSync("Rscript", words, { encoding: "utf8" })
      .trim()
      .split(" ")
      .map(Number);
    if (!(Math.abs(deviance - fitted.deviance) < 0.01))
      throw new Error(`gnm's deviance is ${deviance}, and mort's ${fitted.deviance}.`);
    return seconds;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A task and gnm take five turns, since the machine's speed drifts. This is the turn of the median ratio. */
export async function secondsBesideGnm(
  name: Case,
  task: () => unknown,
  repeats: number,
): Promise<{ ours: number; theirs: number }> {
  const turns = [];
  for (let turn = 0; turn < 5; turn++) {
    turns.push({ ours: await medianSeconds(task, repeats), theirs: await gnmSeconds(name) });
  }
  return turns.sort((a, b) => a.ours / a.theirs - b.ours / b.theirs)[2];
}
