import type { Layer } from "./layers";
import { element, moved, text } from "./markup";
import { colours } from "./style";
import { numberText, textWidth, wrap } from "./text";

/** Markup, and the height that it takes up. */
export interface Block {
  readonly markup: string;
  readonly height: number;
}

/** Classes of value, each with a colour. There is one break fewer than colours. */
export interface ColourKey {
  readonly label: string;
  readonly colours: readonly string[];
  readonly breaks: readonly number[];
  /** Shows 0.015 as 1.5%. */
  readonly isPercent?: boolean;
}

const ROW = 18;
const SWATCH = 28;

function swatch({ kind, colour, dash, opacity }: Layer): string {
  const fill = { fill: colour, "fill-opacity": opacity?.toString() };
  if (kind === "dots") return element("circle", { cx: 14, cy: 8, r: 3, fill: colour });
  if (kind === "foot") return text({ x: 10, y: 12, ...fill }, "×");
  if (kind === "band" || kind === "boxes") {
    return element("rect", { x: 4, y: 2, width: 18, height: 12, ...fill });
  }
  const d = kind === "whiskers" ? "M14 1V15" : "M0 8H23";
  return element("path", { d, stroke: colour, "stroke-width": 1.8, "stroke-dasharray": dash });
}

function isEmpty(layer: Layer): boolean {
  if ("points" in layer) return layer.points.every(({ y }) => y === null);
  if ("spans" in layer) return layer.spans.every(({ upper }) => upper === null);
  return ("boxes" in layer ? layer.boxes : layer.at).length === 0;
}

/** One entry for each label, in rows. A layer with nothing in it gets none. */
export function drawLegend(layers: readonly Layer[], width: number): Block {
  const shown = layers.filter((layer) => layer.label && !isEmpty(layer));
  const entries = shown.filter(
    ({ label }, i) => shown.findIndex((one) => one.label === label) === i,
  );
  let [x, y, height] = [0, 0, 0];
  const parts = entries.map((layer) => {
    const { label = "" } = layer;
    const lines = wrap(label, width - SWATCH);
    const taken = lines.length > 1 ? width : SWATCH + textWidth(label);
    if (x > 0 && x + taken > width) [x, y] = [0, height];
    const words = lines.map((line, i) => text({ x: SWATCH, y: 12 + ROW * i }, line));
    const entry = moved(x, y, swatch(layer), ...words);
    x += taken + 14;
    height = y + ROW * lines.length;
    return entry;
  });
  return { markup: parts.join(""), height };
}

/** A bar of colours, with the values at which they change. */
export function drawColourKey(key: ColourKey, width: number): Block {
  const labels = key.breaks.map((value) =>
    key.isPercent ? `${numberText(100 * value, 3)}%` : numberText(value, 3),
  );
  const needed = Math.max(...labels.map((label) => textWidth(label))) + 8;
  const step = Math.min(Math.max(needed, 40), width / key.colours.length);
  const stride = Math.ceil(needed / step);
  const bar = { y: 18, width: step, height: 10, stroke: colours.pale, "stroke-width": 0.5 };
  const parts = [
    text({ y: 12 }, key.label),
    ...key.colours.map((fill, i) => element("rect", { x: i * step, ...bar, fill })),
    ...labels.map((label, i) =>
      i % stride === 0 ? text({ x: (i + 1) * step, y: 42, "text-anchor": "middle" }, label) : "",
    ),
  ];
  return { markup: parts.join(""), height: 48 };
}
