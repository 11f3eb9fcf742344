import {
  checkOptions,
  convertRates,
  InputError,
  type RatePaths,
  type RateSurface,
  type Sex,
  sequence,
} from "@mort/core";
import {
  type ClosureOption,
  type ImprovementScale,
  type LifeTable,
  lifeTable,
  type ModelledRates,
  type ProbabilityList,
  type StandardTable,
  tableRates,
} from "@mort/life-tables";
import { oneLine } from "./document";
import type { Matrix } from "./matrix";
import { sexKeyword, sexNamed } from "./parts";
import { cohortKeyword } from "./values";
import { type GridText, xtbmlText } from "./xtbml-text";

/** What can be written as XTbML. */
export type XtbmlSource =
  | StandardTable
  | ProbabilityList
  | ImprovementScale
  | LifeTable
  | RateSurface
  | ModelledRates
  | RatePaths;

export interface XtbmlOptions {
  /** By default the table's or scale's own. The sex is added if the name does not give it. */
  readonly name?: string;
  readonly sex?: Sex;
  readonly comments?: string;
  /** For rates by age and year: carries each year on to 120. By default they are written as they stand. */
  readonly closure?: ClosureOption;
}

interface Content {
  readonly grids: readonly GridText[];
  readonly notes?: readonly string[];
  readonly cohort?: number | null;
}

function isScale(source: XtbmlSource): source is ImprovementScale {
  return "kind" in source && source.kind === "improvement-scale";
}

function refuseGroups(): never {
  throw new InputError(
    "grouped-ages",
    "XTbML is written for single ages and years, but these rates are for groups.",
  );
}

function byAge(firstAge: number, q: readonly number[]): GridText {
  return { firstAge, firstColumn: null, values: q.map((value) => [value]) };
}

function byYear(matrix: Matrix): GridText {
  return matrix.values[0].length > 1
    ? { ...matrix, columnName: "Year" }
    : { ...matrix, firstColumn: null };
}

function lifeTableContent({ rows, cohort, year, closure, assumption }: LifeTable): Content {
  if (rows.some(({ width }) => (width ?? 1) > 1)) refuseGroups();
  const last = rows[rows.length - 1];
  if (last.width === null && last.age < 100) {
    throw new InputError(
      "abrupt-table-end",
      `XTbML has no open group, so ${last.age}+ would read as certain death at ${last.age}. Use the kannisto closure.`,
    );
  }
  const notes = [
    assumption && `${assumption}.`,
    year !== null && `Rates for ${year}.`,
    closure && `Closed by ${closure.description}.`,
  ];
  return {
    grids: [
      byAge(
        rows[0].age,
        rows.map(({ qx }) => qx),
      ),
    ],
    cohort,
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function listContent(list: ProbabilityList): Content {
  const { select, generational, cohort } = list;
  if (generational) {
    const rates = tableRates(list);
    const years = sequence(
      generational.baseYear,
      generational.baseYear + generational.improvement.rates[0].length,
    );
    const values = sequence(rates.firstAge, rates.lastAge).map((age) =>
      years.map((year) => rates.q(age, year)),
    );
    return { grids: [byYear({ firstAge: rates.firstAge, firstColumn: years[0], values })] };
  }
  const [ultimate] = lifeTableContent(
    lifeTable(list, list.openRate ? {} : { closure: "none" }),
  ).grids;
  if (!select) return { grids: [ultimate], cohort };
  const durations: GridText = {
    firstAge: select.firstAge,
    firstColumn: 1,
    values: select.q,
    columnName: "Duration",
  };
  const duration = select.rows === "attained" ? select.q[0].length + 1 : undefined;
  return { grids: [durations, { ...ultimate, duration }], cohort };
}

function surfaceContent(
  source: RateSurface | ModelledRates | RatePaths,
  closure?: ClosureOption,
): Content {
  const rates = "rates" in source ? source.rates : source;
  if ([...rates.ageWidths, ...rates.yearWidths].some((width) => width > 1)) refuseGroups();
  const [firstAge, firstColumn] = [rates.ages[0], rates.years[0]];
  const notes = [`Rates for ${[...new Set([firstColumn, rates.years.at(-1)])].join("-")}.`];
  if (closure === undefined) {
    const { values } = convertRates(rates, "q");
    const open = rates.openAge ? [`The open group ${rates.ages.at(-1)}+ is left out.`] : [];
    return {
      grids: [
        byYear({ firstAge, firstColumn, values: rates.openAge ? values.slice(0, -1) : values }),
      ],
      notes: [...notes, ...open],
    };
  }
  const tables = rates.years.map((year) => lifeTable(source, { year, closure }));
  const values = tables[0].rows.map((_, row) => tables.map(({ rows }) => rows[row]?.qx ?? 1));
  const closed = tables[0].closure
    ? [`Each year is closed by ${tables[0].closure.description}.`]
    : [];
  return { grids: [byYear({ firstAge, firstColumn, values })], notes: [...notes, ...closed] };
}

function contentOf(
  source: Exclude<XtbmlSource, ImprovementScale>,
  closure?: ClosureOption,
): Content {
  if ("rates" in source || "measure" in source) return surfaceContent(source, closure);
  if (closure === undefined)
    return "rows" in source ? lifeTableContent(source) : listContent(source);
  throw new InputError(
    "invalid-option",
    "closure is for rates by age and year. Close a list with lifeTable.",
  );
}

/**
 * A table, a scale, a life table, or graduated or projected rates as XTbML, with every digit kept.
 * Rates are written as q. Of simulated paths it writes the central one.
 */
export function toXtbml(source: XtbmlSource, options: XtbmlOptions = {}): string {
  checkOptions("toXtbml", options, ["name", "sex", "comments", "closure"]);
  const {
    grids,
    notes = [],
    cohort,
  }: Content = isScale(source)
    ? {
        grids: [
          {
            firstAge: source.firstAge,
            firstColumn: source.firstYear,
            values: source.rates,
            columnName: "Year",
          },
        ],
      }
    : contentOf(source, options.closure);
  const sex =
    options.sex ??
    ("sex" in source ? source.sex : undefined) ??
    ("data" in source ? source.data?.sex : undefined);
  const given = oneLine(
    options.name ?? ("name" in source ? source.name : undefined) ?? "Rates of mortality",
  );
  const sexWord = sex && { female: "Female", male: "Male", total: "Both sexes" }[sex];
  return xtbmlText({
    name: sexWord && sexNamed(given) !== sex ? `${given} - ${sexWord}` : given,
    isScale: isScale(source),
    comments: [options.comments, ...notes].filter(Boolean).join(" "),
    keywords: [
      ...(sexWord ? [sexKeyword + sexWord] : []),
      ...(typeof cohort === "number" ? [cohortKeyword + cohort] : []),
    ],
    grids,
  });
}
