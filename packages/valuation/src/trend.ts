import type { Forecast } from "@mort/forecast";
import {
  type AdjustedRates,
  type Adjustment,
  adjustRates,
  type MortalitySource,
  type ProbabilityList,
  type TableOptions,
  type TableRates,
  tableRates,
} from "@mort/life-tables";

/** What lies between a forecast and the central rates that are valued on. Plain data. */
export interface Layers {
  /** The table that the forecast improves, if any. */
  readonly table?: { readonly rates: ProbabilityList; readonly options: TableOptions };
  /** In the order in which they are applied. */
  readonly adjustments: readonly Adjustment[];
}

const isForecast = (source: unknown): source is Forecast =>
  (source as Partial<Forecast> | undefined)?.plan?.kind === "forecast-plan";
const isAdjusted = (source: MortalitySource): source is AdjustedRates => "adjustment" in source;
const isTable = (source: MortalitySource): source is TableRates => "table" in source;

/** The forecast that some rates take their trend from, and how they are made from it. Null if none. */
export function trendOf(source: MortalitySource): { forecast: Forecast; layers: Layers } | null {
  if (isForecast(source)) return { forecast: source, layers: { adjustments: [] } };
  if (isTable(source)) {
    const { improvement, ...options } = source.options;
    const layers = { table: { rates: source.table, options }, adjustments: [] };
    return isForecast(improvement) ? { forecast: improvement, layers } : null;
  }
  if (!isAdjusted(source)) return null;
  const inner = trendOf(source.source);
  if (!inner) return null;
  const { force, q, ageShift } = source.adjustment;
  const adjustments = [...inner.layers.adjustments, { force, q, ageShift }];
  return { ...inner, layers: { ...inner.layers, adjustments } };
}

/** The same central rates on another forecast. */
export function onTrend({ table, adjustments }: Layers, forecast: Forecast): MortalitySource {
  const base = table
    ? tableRates(table.rates, { ...table.options, improvement: forecast })
    : forecast;
  return adjustments.reduce<MortalitySource>((rates, change) => adjustRates(rates, change), base);
}
