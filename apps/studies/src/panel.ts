import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, type MortalityData } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";

/** One sex of one place. */
export interface Population {
  readonly code: string;
  readonly data: MortalityData;
  /** The same sex of a larger neighbour, if the panel names one. */
  readonly neighbour?: Population;
}

const british = ["EW", "SCO", "UK", "GBRTENW", "GBR_SCO"];
const otherCodes: Readonly<Record<string, string>> = { USA: "US", PRT: "PT", NOR: "NO" };

/** The country that a code belongs to. A country is left out of its own prior with all its parts. */
export function countryOf(code: string): string {
  return british.includes(code) ? "UK" : (otherCodes[code] ?? code);
}

/** Reads a folder of `CODE.csv` tables by sex, and the neighbours in its `references.json`. */
export async function readPanel(folder: string): Promise<Population[]> {
  const names = await readdir(folder).catch(() => {
    throw new InputError("file-not-found", `This study needs a panel of populations in ${folder}.`);
  });
  const neighbours = JSON.parse(await readFile(join(folder, "references.json"), "utf8"));
  const populations: Population[] = [];
  for (const name of names.filter((one) => one.endsWith(".csv")).sort()) {
    for (const sex of ["female", "male"] as const) {
      populations.push({
        code: name.slice(0, -4),
        data: await readMortality(join(folder, name), { sex }),
      });
    }
  }
  return populations.map((one) => ({
    ...one,
    neighbour: populations.find(
      ({ code, data }) => code === neighbours[one.code] && data.sex === one.data.sex,
    ),
  }));
}
