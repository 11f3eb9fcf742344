import { type MortalityData, selectData } from "@mort/core";
import { countryOf, type Population } from "../panel";
import type { Context } from "../study";
import type { Sample, Stage } from "./maximise";
import { names } from "./numbers";

/** The latest years up to a given one: at most 50, as a forecast takes. */
function upTo(data: MortalityData, year: number): MortalityData {
  const last = Math.min(year, data.years[data.years.length - 1]);
  return selectData(data, { years: [Math.max(data.years[0], last - 49), last] });
}

/** The panel's populations alone, and then beside their neighbours. */
export function panelStages(panel: readonly Population[]): [Stage, Stage] {
  // The United Kingdom would count England and Wales twice.
  const alone = panel
    .filter(({ code }) => code !== "UK")
    .map(({ code, data }) => ({ countries: [countryOf(code)], data: upTo(data, Infinity) }));
  const pairs = panel.flatMap(({ code, data, neighbour }) =>
    neighbour
      ? {
          countries: [code, neighbour.code].map(countryOf),
          data: upTo(data, Infinity),
          reference: upTo(neighbour.data, Infinity),
        }
      : [],
  );
  return [
    { names: names.adults, samples: alone, spreads: ["steps", "local", "year", "cohort"] },
    { names: names.pairs, samples: pairs, spreads: ["trendGap", "shortGap"] },
  ];
}

/** The populations that have every age. */
export async function youngStage({ readIfPresent, readCsvIfPresent }: Context): Promise<Stage> {
  const samples = [];
  for (const code of ["GBRTENW", "GBR_SCO", "USA", "PRT", "SE"]) {
    for (const sex of ["female", "male"] as const) {
      const data = await (code === "SE"
        ? readCsvIfPresent("sweden-1950-2014.csv", sex)
        : readIfPresent(code, sex));
      if (data) samples.push({ countries: [countryOf(code)], data: upTo(data, Infinity) });
    }
  }
  return { names: names.young, samples, spreads: [] };
}

/**
 * Half-centuries of the longest histories. Countries share the pace of their era, so the
 * panel's one era cannot show how far that pace, or its unsteadiness, may differ in another.
 */
export async function eraStage({ readIfPresent }: Context): Promise<Stage> {
  const whole: Sample[] = [];
  for (const code of ["GBRTENW", "GBR_SCO", "NOR", "USA", "PRT"]) {
    for (const sex of ["female", "male"] as const) {
      const data = await readIfPresent(code, sex);
      if (data)
        whole.push({ countries: [countryOf(code)], data: selectData(data, { ages: [50, 90] }) });
    }
  }
  const eras = whole.flatMap(({ countries, data }) =>
    [1919, 1969, 2019]
      .filter((last) => data.years[0] <= last - 29)
      .map((last) => ({ countries, data: upTo(data, last) })),
  );
  return { names: names.eras, samples: eras, spreads: ["pace"] };
}

/** The years ahead whose deaths are predicted, and the years between origins. */
const [AHEAD, STRIDE] = [15, 6];

/**
 * The deaths of one year given those up to 15 years before, from every sixth origin with 20 years of
 * history. The plain likelihood is ruled by the next year, and says little of how long a pace lasts.
 */
export function aheadStage({ samples }: Stage, lastOrigin = Infinity): Stage {
  const predictions = samples.flatMap(({ countries, data }) =>
    data.years
      .slice(19, -AHEAD)
      .filter((origin, i) => i % STRIDE === 0 && origin <= lastOrigin)
      .map((origin) => ({ countries, data: upTo(data, origin + AHEAD), origin })),
  );
  return { names: names.ahead, samples: predictions, spreads: [] };
}
