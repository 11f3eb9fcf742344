import {
  type MortalityData,
  mortalityData,
  type Range,
  randomStream,
  sampleBinomial,
  selectData,
  sum,
  yearSpan,
} from "@mort/core";
import type { Population } from "../panel";

export const SCHEME_DEATHS = 300;

export interface Group {
  readonly name: string;
  /** The most years of history, and the years forecast. */
  readonly history: number;
  readonly horizon: number;
  /** The ages that are fitted, and the first ages of the bands of five that are scored. */
  readonly ages: Range;
  readonly bands: readonly number[];
  /** The last years of history. */
  readonly origins: readonly number[];
  /** Whether the history is of a small random sample of the lives. */
  readonly isScheme?: boolean;
  readonly hasReference?: boolean;
  /** The multiple to which the deaths were rounded. */
  readonly rounding?: number;
}

export const nations: Group = {
  name: "Nations, 15 years",
  history: 40,
  horizon: 15,
  ages: [55, 90],
  bands: [60, 65, 70, 75, 80, 85],
  origins: [1975, 1982, 1989, 1996, 2003],
};

const schemes: Group = { ...nations, history: 20, isScheme: true };

export const groups: readonly Group[] = [
  nations,
  { ...nations, name: "Nations, 30 years", horizon: 30, origins: [1970, 1977, 1984] },
  { ...schemes, name: "Schemes alone", origins: [1975, 1989, 2003] },
  {
    ...schemes,
    name: "Schemes with a reference",
    origins: [1975, 1989, 1996, 2003],
    hasReference: true,
  },
];

/** What was known in a past year, and the whole population, which holds what then happened. */
export interface Case {
  readonly group: Group;
  readonly population: Population;
  readonly origin: number;
  readonly data: MortalityData;
  readonly reference?: MortalityData;
}

function known(
  { data }: Population,
  { ages }: Group,
  origin: number,
  length: number,
): MortalityData {
  const years = [Math.max(data.years[0], origin - length + 1), origin] as const;
  return selectData(data, { ages, years });
}

/** Keeps each life with the same small chance. */
function sample(data: MortalityData, key: string): MortalityData {
  const random = randomStream(1, "track record", key);
  const share = (SCHEME_DEATHS * data.years.length) / sum(data.deaths.flat().map(Number));
  return mortalityData({
    ...data,
    deaths: data.deaths.map((row) =>
      row.map((deaths) => sampleBinomial(random, deaths ?? 0, share)),
    ),
    exposure: data.exposure.map((row) => row.map((exposure) => share * (exposure ?? 0))),
  });
}

/** Every population at every origin with 20 years before it. A late origin moves back until its future is known. */
export function casesOf(group: Group, panel: readonly Population[]): Case[] {
  return panel.flatMap((population) => {
    const { code, data: whole, neighbour } = population;
    if (group.hasReference && !neighbour) return [];
    const latest = yearSpan(whole)[1] - group.horizon;
    const origins = new Set(group.origins.map((origin) => Math.min(origin, latest)));
    return [...origins]
      .filter((origin) => origin - whole.years[0] >= 19)
      .map((origin) => {
        const history = known(population, group, origin, group.history);
        return {
          group,
          population,
          origin,
          data: group.isScheme ? sample(history, `${code} ${whole.sex} ${origin}`) : history,
          reference:
            group.hasReference && neighbour ? known(neighbour, group, origin, 40) : undefined,
        };
      });
  });
}
