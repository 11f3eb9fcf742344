import { type MortalityData, type Sex, selectData } from "@mort/core";
import type { Context } from "../../study";

/** Figures from Ekheden and Hössjer (2014). Each list is for ages 0-100, 1-45, 46-60 and 61-90. */
interface Published {
  /** Table 13.1. */
  readonly autocorrelation: Readonly<Record<"male" | "female", number>>;
  /** Table 13.2, for females. */
  readonly rho: Readonly<Record<"lm" | "lmi", readonly number[]>>;
  readonly critical: Readonly<Record<"lm" | "lmi", readonly number[]>>;
}

export interface Population extends Readonly<Record<"male" | "female", MortalityData>> {
  readonly name: string;
  readonly published: Published;
}

const countries = [
  {
    name: "Sweden",
    code: "SWE",
    lastYear: 2011,
    published: {
      autocorrelation: { male: -0.45, female: -0.46 },
      rho: { lm: [0.15, 0.1, 0.14, 0.29], lmi: [0.12, 0, 0.1, 0.34] },
      critical: { lm: [0.0488, 0.073, 0.1265, 0.0895], lmi: [0.0495, 0.0742, 0.1285, 0.0909] },
    },
  },
  {
    name: "United Kingdom",
    code: "GBR_NP",
    lastYear: 2009,
    published: {
      autocorrelation: { male: -0.42, female: -0.44 },
      rho: { lm: [0.8, 0.02, 0.5, 0.92], lmi: [0.68, 0, 0.37, 0.86] },
      critical: { lm: [0.0504, 0.0754, 0.1307, 0.0924], lmi: [0.0512, 0.0767, 0.1329, 0.094] },
    },
  },
  {
    name: "USA",
    code: "USA",
    lastYear: 2007,
    published: {
      autocorrelation: { male: -0.15, female: -0.29 },
      rho: { lm: [0.9, 0.72, 0.84, 0.94], lmi: [0.72, 0.36, 0.68, 0.83] },
      critical: { lm: [0.0521, 0.0781, 0.1353, 0.0956], lmi: [0.0531, 0.0795, 0.1377, 0.0974] },
    },
  },
];

/** The paper's three populations, at its ages and years. Sweden is left out if it is not at hand. */
export async function readPopulations({
  read,
  readIfPresent,
  readCsvIfPresent,
}: Context): Promise<Population[]> {
  const find = async (code: string, sex: Sex): Promise<MortalityData | undefined> =>
    code === "SWE"
      ? ((await readIfPresent(code, sex)) ?? readCsvIfPresent("sweden-1950-2014.csv", sex))
      : read(code, sex);
  const populations: Population[] = [];
  for (const { name, code, lastYear, published } of countries) {
    const found = [await find(code, "male"), await find(code, "female")];
    const [male, female] = found.map(
      (data) => data && selectData(data, { ages: [0, 100], years: [1980, lastYear] }),
    );
    if (male && female) populations.push({ name, published, male, female });
  }
  return populations;
}
