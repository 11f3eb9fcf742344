import { type MortalityData, type Range, selectData, sequence, yearSpan } from "@mort/core";
import { readWhole, withEveryAge, withLongHistory } from "../histories";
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
    { names: names.adults, samples: alone, spreads: ["steps", "localSteps", "year", "cohort"] },
    { names: names.pairs, samples: pairs, spreads: ["trendGap", "shortGap"] },
  ];
}

/** The populations that have every age. */
export async function youngStage(context: Context): Promise<Stage> {
  const samples = (await readWhole(context, withEveryAge)).map(({ code, data }) => ({
    countries: [countryOf(code)],
    data: upTo(data, Infinity),
  }));
  return { names: names.young, samples, spreads: [] };
}

/** The longest histories, at the panel's ages. */
export async function longHistories(context: Context): Promise<Sample[]> {
  return (await readWhole(context, withLongHistory)).map(({ code, data }) => ({
    countries: [countryOf(code)],
    data: selectData(data, { ages: [50, 90] }),
  }));
}

/**
 * Half-centuries of the longest histories. Countries share the pace of their era, so the
 * panel's one era cannot show how far that pace, or its unsteadiness, may differ in another.
 */
export function eraStage(histories: readonly Sample[]): Stage {
  const eras = histories.flatMap(({ countries, data }) =>
    [1919, 1969, 2019]
      .filter((last) => data.years[0] <= last - 29)
      .map((last) => ({ countries, data: upTo(data, last) })),
  );
  return { names: names.eras, samples: eras, spreads: ["pace"] };
}

/** The most years ahead whose deaths are predicted, and the years between origins. */
const [AHEAD, STRIDE] = [30, 5];
/** Before this year, mortality in old age barely moved. */
const FIRST_ORIGIN = 1950;
const LAST_BEFORE_PANDEMIC = 2019;

/**
 * Each rate of the next 30 years, from every fifth year with 20 to 40 years of history. The plain
 * likelihood is ruled by the next year, and says little of how long a pace lasts. Ages and countries
 * share their surprises, so each origin counts once for each year ahead.
 */
export function aheadStage(
  { samples: panel }: Stage,
  histories: readonly Sample[],
  lastOutcome = LAST_BEFORE_PANDEMIC,
): Stage {
  const long = histories.map(({ countries }) => countries[0]);
  const others = panel.filter(({ countries }) => !long.includes(countries[0]));
  const origins = sequence(FIRST_ORIGIN, lastOutcome - 1).filter((year) => year % STRIDE === 0);
  const samples = origins.flatMap((origin) => {
    const known = [...histories, ...others].filter(({ data }) => {
      const [first, last] = yearSpan(data);
      return first <= origin - 19 && last > origin;
    });
    return known.map(({ countries, data }) => {
      const [first, last] = yearSpan(data);
      const years: Range = [
        Math.max(first, origin - 39),
        Math.min(origin + AHEAD, last, lastOutcome),
      ];
      const weight = 1 / (known.length * data.ages.length);
      return { countries, data: selectData(data, { years }), origin, weight };
    });
  });
  return { names: names.ahead, samples, spreads: [] };
}
