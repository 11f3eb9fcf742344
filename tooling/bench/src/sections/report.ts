import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { dataPath, duration, type Measurement, runMort } from "../measure";

const national = (code: string): string[] => ["report", dataPath(`hmd/${code}`), "--sex", "male"];

const cases: Record<string, string[]> = {
  "`mort report`, England and Wales males": national("GBRTENW"),
  "`mort report`, Norwegian males": national("NOR"),
  "`mort report`, Scottish males against England and Wales": [
    ...national("GBR_SCO"),
    "--reference",
    dataPath("hmd/GBRTENW"),
  ],
  "`mort demo`": ["demo"],
  "`mort demo --records`": ["demo", "--records"],
};

/** Each report once, in a new process, from start to exit. */
export async function measure(): Promise<Measurement[]> {
  const folder = mkdtempSync(join(tmpdir(), "mort-bench-"));
  try {
    return Object.entries(cases).map(([what, words]) => {
      const { seconds } = runMort([...words, "--out", join(folder, "report.html")]);
      return { what, result: duration(seconds) };
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
