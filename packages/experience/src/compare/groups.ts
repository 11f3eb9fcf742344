import { checkInteger, type Sex, sequence } from "@mort/core";
import { ageCount, type Expected } from "./expected";
import { type BandOptions, bandOf, checkEdges, groupingOf, nameKey } from "./groupings";
import type { Lives } from "./lives";
import { type Ratio, type RatioSettings, ratioOf, type Weight } from "./ratio";
import { Tally } from "./tally";

/** Actual against expected in one group of one sex. */
export type GroupRow = {
  /** What the lives are grouped by: `age`, `year`, `pension`, or a column's name. */
  readonly by: string;
  readonly group: string;
  readonly sex: Sex;
  readonly weight: Weight;
} & Ratio;

export interface GroupOptions extends BandOptions {
  /** The width of the age bands, or the ages at which they start after the first. Default: 5. */
  readonly ageBands?: number | readonly number[];
}

/** Sums by sex and then by level. */
interface Grouped {
  readonly name: string;
  readonly levels: readonly string[];
  tally(weight: Weight): Tally;
}

export function weightsOf({ pension }: Lives): Weight[] {
  return pension ? ["lives", "amounts"] : ["lives"];
}

export function weightReader({ pension }: Lives, weight: Weight): (spell: number) => number {
  return weight === "amounts" && pension ? (spell) => pension[spell] : () => 1;
}

function ageEdges(bands: number | readonly number[] = 5): readonly number[] {
  if (typeof bands !== "number")
    return checkEdges("ageBands", bands).map((age) => checkInteger("Each of ageBands", age));
  const width = checkInteger("ageBands", bands, { min: 1, max: 100 });
  return sequence(1, Math.floor(ageCount / width)).map((band) => band * width);
}

function groupedBy(lives: Lives, all: Expected, name: string, options: GroupOptions): Grouped {
  const { sexes, sexCodes, years, used, deaths } = lives;
  const ofCells = (
    levels: string[],
    levelOf: (cell: ReturnType<Expected["cellAt"]>) => number,
  ): Grouped => ({
    name: nameKey(name),
    levels,
    tally: (weight) =>
      all.cells[weight].regroup(sexes.length * levels.length, (position) => {
        const cell = all.cellAt(position);
        return cell.sex * levels.length + levelOf(cell);
      }),
  });
  if (nameKey(name) === "age") {
    const edges = ageEdges(options.ageBands);
    const levels = [0, ...edges].map((first, band) =>
      band === edges.length ? `${first}+` : [...new Set([first, edges[band] - 1])].join("-"),
    );
    return ofCells(levels, ({ age }) => bandOf(edges, age));
  }
  if (nameKey(name) === "year" && years) {
    return ofCells(sequence(...years).map(String), ({ year }) => year - years[0]);
  }
  const { codes, ...grouping } = groupingOf(
    lives,
    name,
    options,
    years ? ["age", "year"] : ["age"],
  );
  const count = grouping.levels.length;
  const tally = (weight: Weight): Tally => {
    const sums = new Tally(sexes.length * count);
    const weightOf = weightReader(lives, weight);
    for (let i = 0; i < lives.count; i++) {
      if (used[i])
        sums.add(
          sexCodes[i] * count + codes[i],
          weightOf(i),
          deaths[i],
          all.time[i],
          all.expected[i],
        );
    }
    return sums;
  };
  return { ...grouping, tally };
}

/** The ratios of every group that has lives, by each weight. */
export function groupRows(
  lives: Lives,
  expected: Expected,
  by: string,
  options: GroupOptions & RatioSettings,
): GroupRow[] {
  const { name, levels, tally } = groupedBy(lives, expected, by, options);
  return weightsOf(lives).flatMap((weight) => {
    const all = tally(weight);
    return lives.sexes.flatMap((sex, code) =>
      levels.flatMap((group, level) => {
        const sums = all.sums(code * levels.length + level);
        return sums ? { by: name, group, sex, weight, ...ratioOf(sums, weight, options) } : [];
      }),
    );
  });
}
