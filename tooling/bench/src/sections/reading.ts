import { sequence } from "@mort/core";
import { type InputFile, mortalityRows, parseMortality, toCsv, toXlsx } from "@mort/data-hmd";
import { readMortality } from "@mort/data-hmd/node";
import { dataPath, duration, type Measurement, medianSeconds } from "../measure";

/** The years in the HMD's files for England and Wales. */
const hmdYears = 176;

const encoder = new TextEncoder();

/** A synthetic file in the HMD's layout, with ages 0 to 110+. */
function hmdFile(kind: string, size: number, years: number): InputFile {
  const lines = sequence(1, years).flatMap((year) =>
    sequence(0, 110).map((age) => {
      const value = size * (1 + ((year * 31 + age * 17) % 97) / 97);
      const counts = [value, value, 2 * value].map((count) => count.toFixed(2).padStart(17));
      return `${String(year).padStart(6)}${(age === 110 ? "110+" : `${age} `).padStart(13)}${counts.join("")}`;
    }),
  );
  const text = `Synthetic, ${kind} (period 1x1)\n\nYear Age Female Male Total\n${lines.join("\n")}\n`;
  return { name: kind, bytes: encoder.encode(text) };
}

/** The same synthetic data in each format. */
async function inEachFormat(years: number): Promise<Record<string, InputFile[]>> {
  const hmd = [hmdFile("Deaths", 1000, years), hmdFile("Exposure to risk", 100_000, years)];
  const rows = mortalityRows(await parseMortality(hmd, { sex: "male" }));
  return {
    "HMD files": hmd,
    CSV: [{ name: "data.csv", bytes: encoder.encode(toCsv(rows)) }],
    xlsx: [{ name: "data.xlsx", bytes: await toXlsx(rows) }],
  };
}

export async function measure(): Promise<Measurement[]> {
  const folder = await medianSeconds(
    () => readMortality(dataPath("hmd/GBRTENW"), { sex: "male" }),
    10,
  );
  const results: Measurement[] = [
    { what: "Reading the HMD folder of England and Wales", result: duration(folder) },
  ];
  const [small, large] = [await inEachFormat(hmdYears), await inEachFormat(10 * hmdYears)];
  for (const format of Object.keys(small)) {
    const time = (files: InputFile[], repeats: number): Promise<number> =>
      medianSeconds(() => parseMortality(files, { sex: "male" }), repeats);
    const [long, short] = [await time(large[format], 3), await time(small[format], 7)];
    results.push({
      what: `Reading ${format}, 111 synthetic ages, ${10 * hmdYears} years against ${hmdYears}`,
      result: `${duration(long)} against ${duration(short)}: ${(long / short).toFixed(1)} times the time`,
    });
  }
  return results;
}
