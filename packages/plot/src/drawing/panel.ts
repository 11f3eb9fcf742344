import * as Plot from "@observablehq/plot";
import { drawingDocument } from "#document";
import { type Axis, type Scale, scaleFor } from "./axis";
import { coordinates, type Layer, marksOf } from "./layers";
import { serialiseChildren, text } from "./markup";
import { colours } from "./style";
import { textWidth, wrap } from "./text";

/** One pair of axes and what is drawn in it. Later layers lie on top. */
export interface Panel {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
  /** Names at the right-hand edge, each level with a value. */
  readonly tags?: readonly { readonly y: number; readonly text: string }[];
}

const LINE_HEIGHT = 14;

/** A log scale has no place for 0 or less, so such a point becomes a gap. */
function positiveOnly(layer: Layer): Layer {
  const kept = (value: number | null): number | null =>
    value !== null && value > 0 ? value : null;
  if (layer.kind === "line" || layer.kind === "dots") {
    return { ...layer, points: layer.points.map(({ x, y }) => ({ x, y: kept(y) })) };
  }
  if (!("spans" in layer)) return layer;
  return { ...layer, spans: layer.spans.map((span) => ({ ...span, upper: kept(span.upper) })) };
}

/** How many points of a panel its log scale cannot show. */
export function countHidden({ y, layers }: Panel): number {
  if (!y.log) return 0;
  const values = layers.flatMap((layer) => ("points" in layer ? coordinates(layer, "y") : []));
  return values.filter((value) => value <= 0).length;
}

function scaleOf(panel: Panel, name: "x" | "y", most: number): Scale {
  const axis = panel[name];
  const values = panel.layers.flatMap((layer) => coordinates(layer, name));
  return scaleFor(axis, axis.log ? values.filter((value) => value > 0) : values, most);
}

function widest(texts: readonly string[]): number {
  return Math.max(0, ...texts.map((label) => textWidth(label)));
}

function scaleOptions({ log }: Axis, { domain }: Scale): Plot.ScaleOptions {
  return { type: log ? "log" : "linear", domain };
}

/** The labels go in as `text`, because on a log scale `tickFormat` blanks some of them. */
function axisOptions({ ticks, format }: Scale): Plot.AxisOptions {
  return { ticks, text: format, label: null, tickSize: 4, color: colours.grey };
}

function axisLabel({ label, log }: Axis): string {
  return log ? `${label} (log scale)` : label;
}

/** A panel as markup, with its top left corner at the origin. */
export function drawPanel(panel: Panel, width: number, height: number): string {
  const { title, tags = [] } = panel;
  const marginTop = title ? 24 : 8;
  const marginBottom = 40;
  const inner = height - marginTop - marginBottom;
  const y = scaleOf(panel, "y", Math.max(inner / 26, 4));
  const yLabel = wrap(axisLabel(panel.y), height - 10);
  const marginLeft = Math.ceil(widest(y.ticks.map(y.format))) + 14 + LINE_HEIGHT * yLabel.length;
  const rough = scaleOf(panel, "x", 6);
  const tickWidth = widest(rough.ticks.map(rough.format));
  const marginRight = Math.ceil(Math.max(tickWidth / 2, widest(tags.map((tag) => tag.text)) + 8));
  const across = width - marginLeft - marginRight;
  const x = scaleOf(panel, "x", Math.max(across / Math.max(tickWidth + 16, 44), 2));
  const layers = panel.y.log ? panel.layers.map(positiveOnly) : panel.layers;
  const drawn = Plot.plot({
    document: drawingDocument(),
    width,
    height,
    marginTop,
    marginRight,
    marginBottom,
    marginLeft,
    x: scaleOptions(panel.x, x),
    y: scaleOptions(panel.y, y),
    marks: [
      Plot.gridY({ ticks: y.ticks, stroke: colours.ink, strokeOpacity: 0.1 }),
      ...layers.map((layer) => marksOf(layer, y.domain[0])),
      Plot.frame({ stroke: colours.pale }),
      Plot.axisX(axisOptions(x)),
      Plot.axisY(axisOptions(y)),
      Plot.text(tags, { y: "y", text: "text", frameAnchor: "right", textAnchor: "start", dx: 5 }),
    ],
  });
  const middle = marginTop + inner / 2;
  const overhang = Math.max(widest(yLabel) / 2 - middle, 0);
  return [
    serialiseChildren(drawn),
    title ? text({ x: marginLeft, y: 16, "text-anchor": "start", "font-weight": 600 }, title) : "",
    text({ x: marginLeft + across / 2, y: height - 6 }, axisLabel(panel.x)),
    ...yLabel.map((line, i) =>
      text({ transform: "rotate(-90)", x: -middle - overhang, y: 11 + LINE_HEIGHT * i }, line),
    ),
  ].join("");
}
