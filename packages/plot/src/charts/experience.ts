import { checkChoice } from "@mort/core";
import type { Axis } from "../drawing/axis";
import { type ChartOptions, checkChartOptions, drawChart, requireInput } from "../drawing/chart";
import type { Layer, Span } from "../drawing/layers";
import { colours, seriesStyle } from "../drawing/style";
import { percent } from "../drawing/text";

interface Interval {
  readonly lower: number | null;
  readonly upper: number | null;
}

type ChartRatio = Interval & {
  readonly sex: string;
  readonly expected: number;
  readonly ratio: number | null;
};

type ChartFactor = Interval & {
  readonly factor: string;
  readonly level: string;
  readonly against: string;
  readonly multiplier: number;
};

/** The parts of the result of `experience` that are drawn. */
export interface ChartExperience {
  readonly level: number;
  readonly lives: readonly ChartRatio[];
  readonly amounts: readonly ChartRatio[];
  readonly groups: readonly (ChartRatio & Readonly<Record<"by" | "group" | "weight", string>>)[];
}

/** The rating factors of an experience, or those of one law with the `level` of its intervals. */
export interface ChartFactors {
  readonly level: number;
  readonly factors: readonly ChartFactor[];
  readonly amountFactors?: readonly ChartFactor[];
}

/** The parts of the result of `fitLaws` that are drawn. */
export interface ChartLaws {
  readonly level: number;
  readonly laws: readonly {
    readonly law: string;
    readonly curve: readonly (Interval &
      Readonly<Record<"age" | "deaths" | "exposure" | "crude" | "fitted", number>>)[];
  }[];
}

export interface RatioChartOptions extends ChartOptions {
  /** `sex`, or one of the result's groupings. Default: its first. */
  readonly by?: string;
}

type Estimate = Span & { readonly y: number | null };

const capital = (text: string): string => text.replace(/^./, (letter) => letter.toUpperCase());

/** Dots with intervals by lives and by amounts, side by side, about a line at 1. */
function estimateLayers(lives: readonly Estimate[], amounts: readonly Estimate[]): Layer[] {
  const apart = amounts.length > 0 ? 0.12 : 0;
  const series = [
    { label: "By lives", colour: colours.blue, own: lives, shift: -apart },
    { label: "By amounts", colour: colours.vermilion, own: amounts, shift: apart },
  ];
  return [
    { kind: "horizontal", at: [1], colour: colours.grey },
    ...series.flatMap(({ label, colour, own, shift }): Layer[] => {
      const points = own.map((point) => ({ ...point, x: point.x + shift }));
      if (points.length === 0) return [];
      return [
        { kind: "whiskers", spans: points, colour },
        { kind: "dots", points, colour, label, radius: 3 },
      ];
    }),
  ];
}

/** An axis of groups, with as many of their names as have room. A band is named by its start. */
function namedAxis(by: string, groups: readonly string[], panels: number, width = 640): Axis {
  const areBands = groups.every((group) => /^\d+(-\d+|\+)$/.test(group));
  const names = areBands ? groups.map((group) => group.replace(/\D.*/, "")) : groups;
  const label = `${capital(by)}${areBands ? ", in bands from" : ""}`;
  const room = (width >= 564 && panels > 1 ? width / 2 : width) - 80;
  const longest = Math.max(...names.map(({ length }) => length));
  const step = Math.ceil((names.length * (6.5 * longest + 8)) / room);
  const shown = names.map((text, at) => ({ at, text })).filter(({ at }) => at % step === 0);
  return { label, names: shown, domain: [-0.6, names.length - 0.4] };
}

/** Bands go by their first number, and other groups as they came. */
function inOrder(groups: readonly string[]): string[] {
  const start = (group: string): number => Number.parseFloat(group);
  return [...new Set(groups)].sort((a, b) => start(a) - start(b) || 0);
}

const fewestExpected = 5;

/** Actual against expected deaths in each group, by lives and by amounts, with a panel for each sex. */
export function ratioChart(result: ChartExperience, options: RatioChartOptions = {}): string {
  checkChartOptions("ratioChart", options, ["by"]);
  requireInput(Array.isArray(result?.groups), "ratioChart", "the result of experience()");
  const choices = [...new Set(result.groups.map((row) => row.by)), "sex"];
  const by = checkChoice("by", options.by ?? choices[0], choices);
  const totals = (["lives", "amounts"] as const).flatMap((weight) =>
    result[weight].map((row) => ({ ...row, weight, group: row.sex, sex: "total" })),
  );
  const all = by === "sex" ? totals : result.groups.filter((row) => row.by === by);
  // The interval of a group with a death or two would flatten all the others.
  const isFirm = ({ sex, group }: (typeof all)[number]): boolean =>
    all.some(
      (row) =>
        row.weight === "lives" &&
        row.sex === sex &&
        row.group === group &&
        row.expected >= fewestExpected,
    );
  const firm = all.filter(isFirm);
  const rows = firm.length > 0 ? firm : all;
  const groups = inOrder(rows.map(({ group }) => group));
  const sexes = [...new Set(rows.map(({ sex }) => sex))];
  const ends = rows.flatMap(({ lower, upper }) => [lower ?? 1, upper ?? 1, 1]);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const y: Axis = {
    label: "Actual / expected",
    domain: [low - 0.04 * (high - low), high + 0.04 * (high - low)],
  };
  const x = namedAxis(by, groups, sexes.length, options.width);
  const panels = sexes.map((sex) => {
    const [lives, amounts] = ["lives", "amounts"].map((weight) =>
      rows
        .filter((row) => row.sex === sex && row.weight === weight)
        .map(({ group, ratio, lower, upper }) => ({
          x: groups.indexOf(group),
          y: ratio,
          lower,
          upper,
        })),
    );
    return {
      title: sex === "total" ? undefined : capital(sex),
      x,
      y,
      layers: estimateLayers(lives, amounts),
    };
  });
  const hidden =
    rows.length < all.length
      ? ` Groups with fewer than ${fewestExpected} expected deaths are not drawn.`
      : "";
  const note = `Lines are ${percent(result.level)} intervals.${hidden}`;
  return drawChart({ title: `Actual against expected deaths, by ${by}`, panels, note }, options);
}

/** Rating factors with their intervals, against each factor's first level. */
export function factorChart(result: ChartFactors, options: ChartOptions = {}): string {
  checkChartOptions("factorChart", options);
  requireInput(result?.factors?.length > 0, "factorChart", "a result with rating factors");
  const factors = [...new Set(result.factors.map(({ factor }) => factor))];
  const panels = factors.map((factor) => {
    const own = [result.factors, result.amountFactors ?? []].map((rows) =>
      rows.filter((row) => row.factor === factor),
    );
    const levels = [own[0][0].against, ...own[0].map(({ level }) => level)];
    const [lives, amounts] = own.map((rows) => [
      ...rows
        .slice(0, 1)
        .map(({ against }) => ({ x: levels.indexOf(against), y: 1, lower: null, upper: null })),
      ...rows.map(({ level, multiplier, lower, upper }) => ({
        x: levels.indexOf(level),
        y: multiplier,
        lower,
        upper,
      })),
    ]);
    const x = namedAxis(factor, levels, factors.length, options.width);
    return { x, y: { label: "Multiplier" }, layers: estimateLayers(lives, amounts) };
  });
  const note = `Against each factor's first level. Lines are ${percent(result.level)} intervals.`;
  return drawChart({ title: "Rating factors", panels, note }, options);
}

/** Fitted laws against the crude death rates, at the ages between the first and the last death. */
export function lawChart(result: ChartLaws, options: ChartOptions = {}): string {
  checkChartOptions("lawChart", options);
  requireInput(result?.laws?.length > 0, "lawChart", "the result of fitLaws()");
  const observed = result.laws[0].curve.filter(
    ({ deaths, exposure }) => deaths > 0 && exposure >= 1,
  );
  const isShown = (age: number): boolean =>
    age >= observed[0]?.age && age <= observed[observed.length - 1].age;
  const points = observed.map(({ age, crude, lower, upper }) => ({
    x: age,
    y: crude,
    lower,
    upper,
  }));
  const layers: Layer[] = [
    { kind: "whiskers", spans: points, colour: colours.grey, opacity: 0.5 },
    {
      kind: "dots",
      points,
      colour: colours.grey,
      label: `Crude, with ${percent(result.level)} interval`,
    },
    ...result.laws.map(
      ({ law, curve }, position): Layer => ({
        kind: "line",
        points: curve
          .filter(({ age }) => isShown(age))
          .map(({ age, fitted }) => ({ x: age, y: fitted })),
        label: law.split("-").map(capital).join("-"),
        ...seriesStyle(position),
      }),
    ),
  ];
  const panel = {
    x: { label: "Age", whole: true },
    y: { label: "Force of mortality", log: true },
    layers,
  };
  return drawChart({ title: "Laws of mortality, from the best by AIC", panels: [panel] }, options);
}
