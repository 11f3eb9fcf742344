import { gnmSeconds } from "../gnm";
import { dataPath, duration, type Measurement, runMort } from "../measure";

const REPLICATES = 10_000;

/** The whole command, from start to exit, with its reading, fitting and summaries. */
async function command(model: "m7" | "m1", scale: number): Promise<Measurement> {
  // The ages are those on which gnm is timed.
  const [name, ages] = model === "m7" ? ["M7", "50-89"] : ["Lee-Carter", "0-100"];
  const flags = `--model ${model} --ages ${ages} --scale ${scale} --replicates ${REPLICATES} --workers 2 --json`;
  const { seconds, megabytes, output } = runMort([
    "bootstrap",
    dataPath("csv/ew-male-1961-2011.csv"),
    ...flags.split(" "),
  ]);
  const { failed } = JSON.parse(output);
  const theirs = await gnmSeconds(model);
  const ratio = theirs / (seconds / REPLICATES);
  return {
    what: `\`mort bootstrap\`, 10,000 replicates of ${name}, ages ${ages}, ${100 * scale}% of the population, two workers`,
    result:
      `${duration(seconds)} in ${Math.round(megabytes)} MB, ${failed} failed; ${duration(seconds / REPLICATES)} each ` +
      `against ${duration(theirs)} for one fit by gnm: ${Math.round(ratio)} times faster`,
  };
}

export async function measure(): Promise<Measurement[]> {
  return [
    await command("m7", 1),
    await command("m7", 0.01),
    await command("m7", 0.001),
    await command("m1", 1),
  ];
}
