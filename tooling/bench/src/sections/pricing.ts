import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { annuity, type Member, price, valuePortfolio } from "@mort/annuities";
import { randomStream, sequence } from "@mort/core";
import { syntheticRecords } from "@mort/data-hmd";
import { readMortality, writeRows } from "@mort/data-hmd/node";
import { fit } from "@mort/fitting";
import { m7 } from "@mort/models";
import { type Simulation, simulate } from "@mort/projection";
import { dataPath, duration, type Measurement, medianSeconds, runMort } from "../measure";

async function pathsOf(sex: Member["sex"]): Promise<Simulation> {
  const data = await readMortality(dataPath("hmd/GBRTENW"), { sex });
  const fitted = fit(m7(), data, { ages: [50, 89], years: [1961, 2011] });
  return simulate(fitted, { horizon: 65, paths: 10_000 });
}

/** Synthetic pensioners of both sexes, aged 55 to 99. */
function pensioners(count: number): Member[] {
  const random = randomStream(1, "members");
  return sequence(1, count).map((index) => ({
    age: 55 + (index % 45),
    sex: index % 2 === 0 ? "female" : "male",
    pension: 5000 * Math.exp(random.normal()),
  }));
}

/** The whole command, on members who all have a date of birth, a spouse and their own terms. */
async function wholeScheme(): Promise<Measurement> {
  const folder = await mkdtemp(join(tmpdir(), "mort-bench-"));
  try {
    const members = join(folder, "members.csv");
    const { rows } = syntheticRecords({ members: 100_000, force: () => 1e-9 });
    const living = rows.map(({ entry, exit, death, status, region, ...row }) => row);
    await writeRows(
      members,
      living.map((row) => ({ ...row, "spouse share": 0.5 })),
    );
    const flags = "--date 2025-03-31 --model m5 --ages 30-89 --paths 10000 --frequency 12 --json";
    const words = ["value", dataPath("hmd/GBRTENW"), "--members", members, ...flags.split(" ")];
    const { seconds, megabytes } = runMort(words);
    return {
      what: "`mort value` from a CSV file: 100,000 monthly pensions with spouses, on 10,000 paths for each sex",
      result: `${duration(seconds)} and ${megabytes.toFixed(0)} MB`,
    };
  } finally {
    await rm(folder, { recursive: true });
  }
}

export async function measure(): Promise<Measurement[]> {
  const sources = { female: await pathsOf("female"), male: await pathsOf("male") };
  const timePrice = (term?: number): Promise<number> =>
    medianSeconds(() => price(annuity({ age: 65, term }), sources.male, { interest: 0.02 }), 3);
  const timeValue = (members: Member[]): Promise<number> =>
    medianSeconds(() => valuePortfolio(members, sources, { interest: 0.02, frequency: 12 }), 1);
  const [temporary, whole] = [await timePrice(25), await timePrice()];
  const [few, many] = [await timeValue(pensioners(1000)), await timeValue(pensioners(100_000))];
  return [
    {
      what: "An annuity at 65 on 10,000 paths of M7: for life, with each path closed, against 25 years",
      result: `${duration(whole)} against ${duration(temporary)}`,
    },
    {
      what: "100,000 monthly pensions against 1,000, aged 55-99, on 10,000 paths for each sex",
      result: `${duration(many)} against ${duration(few)}: ${(many / few).toFixed(1)} times the time`,
    },
    await wholeScheme(),
  ];
}
