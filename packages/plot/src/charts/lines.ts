import { type ChartOptions, checkChartOptions, drawChart, requireInput } from "../drawing/chart";
import type { Layer } from "../drawing/layers";
import { colours, seriesStyle } from "../drawing/style";

/** A point on a line, with the ends of its band if it has one. Null leaves a gap. */
export interface LinePoint {
  /** The name of its line, for the legend. */
  readonly series?: string;
  readonly x: number;
  readonly y: number | null;
  readonly lower?: number | null;
  readonly upper?: number | null;
}

export interface LineChartOptions extends ChartOptions {
  /** The label of the horizontal axis. */
  readonly x: string;
  /** The label of the vertical axis. */
  readonly y: string;
  /** Puts the vertical axis on a log scale. */
  readonly logScale?: boolean;
  /** Puts the horizontal axis on a log scale. */
  readonly logX?: boolean;
  /** What the bands are, for the legend: "95% interval". */
  readonly band?: string;
  /** Draws a level line, such as 1 for a ratio. */
  readonly baseline?: number;
  /** The series to draw as dots, with no line between them. */
  readonly dots?: readonly string[];
}

/** Lines with optional bands, one for each series: the chart for anything that has none of its own. */
export function lineChart(points: readonly LinePoint[], options: LineChartOptions): string {
  checkChartOptions("lineChart", options, [
    "x",
    "y",
    "logScale",
    "logX",
    "band",
    "baseline",
    "dots",
  ]);
  const { x, y, logScale, logX, band, baseline, dots = [] } = options;
  requireInput(Array.isArray(points), "lineChart", "a list of points");
  requireInput(x && y, "lineChart", "the labels of its axes, as the options x and y");
  requireInput(!logX || points.every((point) => point.x > 0), "logX", "every x to be above 0");
  const series = [...new Set(points.map((point) => point.series))].map((label, position) => ({
    label,
    ...seriesStyle(position),
    own: points.filter((point) => point.series === label).sort((a, b) => a.x - b.x),
  }));
  const bands = series.map(({ own, colour }): Layer => {
    const spans = own.map(({ x, lower = null, upper = null }) => ({ x, lower, upper }));
    return { kind: "band", spans, colour, opacity: 0.18, label: band };
  });
  const lines = series.map(
    ({ own, ...style }): Layer =>
      dots.includes(style.label ?? "")
        ? { kind: "dots", points: own, ...style, radius: 2, opacity: 0.55 }
        : { kind: "line", points: own, ...style },
  );
  const level: Layer[] =
    baseline === undefined ? [] : [{ kind: "horizontal", at: [baseline], colour: colours.grey }];
  const whole = !logX && points.every((point) => Number.isInteger(point.x));
  const panel = {
    x: { label: x, whole, log: logX },
    y: { label: y, log: logScale },
    layers: [...bands, ...level, ...lines],
  };
  return drawChart({ title: y, panels: [panel] }, options);
}
