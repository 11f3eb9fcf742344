import { checkInteger, quantiles, type Surface, sequence, type Table } from "@mort/core";
import { extent, roundStep } from "../drawing/axis";
import { type ChartOptions, checkChartOptions, drawChart, requireInput } from "../drawing/chart";
import type { Box, Layer } from "../drawing/layers";
import type { ColourKey } from "../drawing/legend";
import {
  colours,
  DASHED,
  divergingColours,
  improvementColours,
  sequentialColours,
} from "../drawing/style";
import { capitalise } from "../drawing/text";
import { measureName } from "./names";

export interface HeatMapOptions extends ChartOptions {
  /** What the colours measure. Default: the surface's own measure. */
  readonly label?: string;
  /** Spaces the colours by ratios. Default: true for rates whose largest is 20 times their least. */
  readonly logScale?: boolean;
  /** The first projected year, where a dashed line is drawn. */
  readonly projectedFrom?: number;
}

const STANDARDISED = /^(pearson|deviance|standardi[sz]ed|quantile) residual/i;

/** Standardised residuals keep one scale, so that a poor fit looks poor and maps compare. */
const RESIDUAL_BREAKS = [-3, -2, -1, 1, 2, 3];

/** So does improvement, of which most lies between 0 and 3%. */
const IMPROVEMENT_BREAKS = [-0.03, -0.02, -0.01, -0.0025, 0.0025, 0.01, 0.015, 0.02, 0.03, 0.04];

function spreadColours(breaks: readonly number[]): Omit<ColourKey, "label"> {
  const step = (sequentialColours.length - 1) / breaks.length;
  const picked = sequence(0, breaks.length).map((i) => sequentialColours[Math.round(i * step)]);
  return { breaks, colours: picked };
}

function evenBreaks(low: number, high: number): number[] {
  if (high - low <= 1e-9 * Math.abs(high)) return [low];
  const step = roundStep((high - low) / 9);
  return sequence(Math.floor(low / step) + 1, Math.ceil(high / step) - 1).map((i) => i * step);
}

function ratioBreaks(low: number, high: number): number[] {
  const breaks = sequence(1, 8).map((i) => Number((low * (high / low) ** (i / 9)).toPrecision(1)));
  return [...new Set(breaks)];
}

function chooseClasses(surface: Surface, logScale?: boolean): Omit<ColourKey, "label"> {
  const values = surface.values.flat().filter((value) => value !== null);
  requireInput(values.length > 0, "heatMap", "a surface with at least one value");
  if (STANDARDISED.test(surface.measure) && !logScale) {
    return { breaks: RESIDUAL_BREAKS, colours: divergingColours };
  }
  if (surface.measure === "improvement" && !logScale) {
    return { breaks: IMPROVEMENT_BREAKS, colours: improvementColours, isPercent: true };
  }
  const [low, high] = extent(values);
  const [least] = extent(values.filter((value) => value > 0));
  const isRate = surface.measure === "m" || surface.measure === "q";
  if (high > least && (logScale ?? (isRate && high > 20 * least))) {
    return spreadColours(ratioBreaks(least, high));
  }
  if (low >= 0 || high <= 0) return spreadColours(evenBreaks(low, high));
  const step = roundStep((quantiles(values.map(Math.abs), [0.98])[0] || high) / 4);
  return { breaks: RESIDUAL_BREAKS.map((value) => value * step), colours: divergingColours };
}

/** A table's cells as one layer for each colour. Neighbours in a row of one colour become one box. */
export function classLayers(
  table: Table,
  key: ColourKey,
  boxAt: (row: number, column: number) => Box,
): Layer[] {
  const none = key.colours.length;
  const classOf = (value: number | null): number =>
    value === null ? none : key.breaks.filter((limit) => value >= limit).length;
  const boxes: Box[][] = sequence(0, none).map(() => []);
  for (const [row, values] of table.entries()) {
    const classes = values.map(classOf);
    for (const [column, found] of classes.entries()) {
      const joined = classes[column - 1] === found ? boxes[found].pop() : undefined;
      boxes[found].push({ ...boxAt(row, column), ...(joined && { x1: joined.x1 }) });
    }
  }
  return [
    ...key.colours.map((colour, i): Layer => ({ kind: "boxes", boxes: boxes[i], colour })),
    { kind: "boxes", boxes: boxes[none], colour: colours.pale, label: "No value" },
  ];
}

function futureLayers({ years }: Surface, { projectedFrom }: HeatMapOptions): Layer[] {
  if (projectedFrom === undefined) return [];
  const from = checkInteger("projectedFrom", projectedFrom);
  if (from <= years[0] || from > years[years.length - 1]) return [];
  const at = [from - 0.5];
  return [
    { kind: "vertical", at, colour: colours.ink, dash: DASHED, label: `Projected from ${from}` },
  ];
}

/**
 * Any surface by age and year. Residuals run from blue to red, with changes at 1, 2 and 3 standard
 * deviations; a diagonal stripe is a cohort effect that the model lacks. A surface whose measure is
 * `improvement` is shown in per cent, blue where mortality falls and red where it rises.
 *
 * @example
 * heatMap(residuals(fitted), { subtitle: fitted.data.label });
 */
export function heatMap(surface: Surface, options: HeatMapOptions = {}): string {
  checkChartOptions("heatMap", options, ["label", "logScale", "projectedFrom"]);
  requireInput(surface?.values && surface.measure, "heatMap", "a surface, such as residuals(fit)");
  const { ages, ageWidths, years, yearWidths } = surface;
  const label = options.label ?? capitalise(measureName(surface.measure));
  const colourKey = { label, ...chooseClasses(surface, options.logScale) };
  const boxAt = (row: number, column: number): Box => ({
    x1: years[column] - 0.5,
    x2: years[column] + yearWidths[column] - 0.5,
    y1: ages[row] - 0.5,
    y2: ages[row] + ageWidths[row] - 0.5,
  });
  const [first, last] = [boxAt(0, 0), boxAt(ages.length - 1, years.length - 1)];
  const panel = {
    x: { label: "Year", whole: true, domain: [first.x1, last.x2] as const },
    y: { label: "Age", whole: true, domain: [first.y1, last.y2] as const },
    layers: [...classLayers(surface.values, colourKey, boxAt), ...futureLayers(surface, options)],
  };
  const title = `${label} by age and year`;
  return drawChart({ title, colourKey, panels: [panel], shape: 0.58 }, options);
}
