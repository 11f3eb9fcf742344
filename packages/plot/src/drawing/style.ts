/** From Okabe and Ito's palette, whose colours stay apart under each kind of colour blindness. */
export const colours = {
  blue: "#0072b2",
  vermilion: "#d55e00",
  green: "#009e73",
  purple: "#cc79a7",
  orange: "#e69f00",
  sky: "#56b4e9",
  ink: "#1f2933",
  grey: "#5f6b76",
  pale: "#c8cdd2",
} as const;

/** ColorBrewer's RdBu, from blue to red, which stays in order under colour blindness. */
export const divergingColours = [
  "#2166ac",
  "#67a9cf",
  "#d1e5f0",
  "#fbfbfb",
  "#fddbc7",
  "#ef8a62",
  "#b2182b",
];

/** ColorBrewer's RdBu from red to blue, with four reds, white for no change, and six blues. */
export const improvementColours = [
  "#b2182b",
  "#d6604d",
  "#f4a582",
  "#fddbc7",
  "#f7f7f7",
  "#d1e5f0",
  "#a6cee4",
  "#6bacd1",
  "#3a87bd",
  "#1c5ca0",
  "#053061",
];

/** Viridis, from light to dark, which also reads in order when printed in grey. */
export const sequentialColours = [
  "#fde725",
  "#b5de2b",
  "#6ece58",
  "#35b779",
  "#1f9e89",
  "#26828e",
  "#31688e",
  "#3e4989",
  "#482878",
  "#440154",
];

export const DASHED = "6 4";
export const DOTTED = "2 3";

const { blue, vermilion, green, purple, orange, ink, sky } = colours;
const seriesColours = [blue, vermilion, green, purple, orange, ink, sky];
const seriesDashes = [undefined, DASHED, DOTTED, "9 3 2 3"];

/** Series differ in their dashes as well as their colour, so that they print in black and white. */
export function seriesStyle(position: number): { colour: string; dash?: string } {
  return {
    colour: seriesColours[position % seriesColours.length],
    dash: seriesDashes[position % seriesDashes.length],
  };
}

/** The blue of a fan's band, from the palest at 0 to the darkest at 1. */
export function fanShade(depth: number): string {
  const [from, to] = [
    [214, 232, 245],
    [107, 174, 214],
  ];
  return `rgb(${from.map((value, i) => Math.round(value + depth * (to[i] - value))).join()})`;
}

export const FONT_FAMILY = "Helvetica, Arial, sans-serif";
export const FONT_SIZE = 12;
