import {
  crudeRates,
  InputError,
  type MortalityData,
  type RatePaths,
  type Sex,
  type Surface,
  type Warning,
} from "@mort/core";
import type { ProbabilityList, TableOptions, TableRates } from "@mort/life-tables";

/** One for everybody, or one for each sex. */
export type BySex<Value> = Value | Readonly<Partial<Record<Sex, Value>>>;

/** What the lives are compared with. Give one of the two. */
export interface BasisOptions {
  /** A standard table with its improvement, from `tableRates` of `@mort/life-tables`. */
  readonly table?: BySex<TableRates>;
  /** A population's deaths and exposures, whose crude rates are expected, or a forecast of it. */
  readonly reference?: BySex<MortalityData | RatePaths>;
}

/** What a multiplier applies to. Simulated paths are not data, so they are not kept, only noted. */
export type KeptBasis = {
  readonly description: string;
  /** Whether the future comes from a forecast, which must be given as the `trend`. */
  readonly needsTrend: boolean;
} & (
  | { readonly kind: "table"; readonly table: ProbabilityList; readonly options: TableOptions }
  | { readonly kind: "reference" }
);

export interface Basis {
  readonly sex?: Sex;
  readonly kept: KeptBasis;
  readonly needsYear: boolean;
  readonly warnings: readonly Warning[];
  /** The force of mortality from one whole age to the next, or null if there is none. */
  force(age: number, year: number): number | null;
}

function tableBasis(rates: TableRates): Basis {
  const { table, description, sex, warnings, calendar } = rates;
  const { improvement, ...others } = rates.options;
  const needsTrend = typeof improvement === "object" && improvement.kind === "paths";
  const options = needsTrend ? others : rates.options;
  return {
    sex,
    kept: { kind: "table", description, needsTrend, table, options },
    needsYear: calendar !== null,
    warnings,
    force(age, year) {
      try {
        const force = rates.force(age, year);
        return Number.isFinite(force) ? force : null;
      } catch (error) {
        if (error instanceof InputError && /^(age|year)-out-of-range$/.test(error.code))
          return null;
        throw error;
      }
    },
  };
}

/** An open group's rate averages ages that the scheme mixes differently, so it serves none of them. */
function rateIn(rates: Surface<"m">, age: number, year: number): number | null {
  const { ages, ageWidths, years, yearWidths, openAge, values } = rates;
  const row = ages.findIndex((first, i) => age >= first && age < first + ageWidths[i]);
  const column = years.findIndex((first, i) => year >= first && year < first + yearWidths[i]);
  return openAge && row === ages.length - 1 ? null : (values[row]?.[column] ?? null);
}

function referenceBasis(reference: MortalityData | RatePaths): Basis {
  const { sex } = reference;
  const isData = reference.kind === "data";
  const surfaces = isData ? [crudeRates(reference)] : [reference.history, reference.rates];
  const name = isData ? reference.label : "A forecast of the reference";
  return {
    sex,
    kept: {
      kind: "reference",
      description: [name, sex].filter(Boolean).join(", "),
      needsTrend: true,
    },
    needsYear: true,
    // Empty cells matter only if lives fall in them, and are reported then.
    warnings: reference.warnings.filter(
      ({ code }) => code !== "zero-exposure" && code !== "missing-cells",
    ),
    force: (age, year) =>
      surfaces.map((rates) => rateIn(rates, age, year)).find((rate) => rate !== null) ?? null,
  };
}

function basisOf(source: TableRates | MortalityData | RatePaths, isTable: boolean): Basis {
  if (isTable && "force" in source) return tableBasis(source);
  if (!isTable && (source.kind === "data" || source.kind === "paths"))
    return referenceBasis(source);
  const wanted = isTable
    ? "The table must come from tableRates(table, options)"
    : "The reference must be mortality data or a forecast";
  throw new InputError("invalid-source", `${wanted}, or be { female, male } with one for each.`);
}

/** The basis of each sex that has one. A single basis serves every sex of the scheme. */
export function basesOf(
  { table, reference }: BasisOptions,
  sexes: readonly Sex[],
): Map<Sex, Basis> {
  const given = table ?? reference;
  if (typeof given !== "object" || given === null || (table && reference)) {
    const message = "Give either a table or a reference to compare with. With neither, fit laws.";
    throw new InputError("invalid-option", message);
  }
  const isTable = table !== undefined;
  const entries = Object.entries(given).filter(([, source]) => source !== undefined);
  if (entries.every(([key]) => ["female", "male", "total"].includes(key))) {
    return new Map(entries.map(([sex, source]) => [sex as Sex, basisOf(source, isTable)]));
  }
  const basis = basisOf(given as TableRates, isTable);
  return new Map(sexes.map((sex) => [sex, basis]));
}

export function otherSexWarnings(bases: ReadonlyMap<Sex, Basis>): Warning[] {
  return [...bases].flatMap(([sex, { sex: meantFor = sex, kept }]) => {
    if (meantFor === sex || meantFor === "total") return [];
    const lives = sex === "total" ? "Lives of either sex" : `The ${sex} lives`;
    const fix =
      sex === "total"
        ? "If all are of that sex, say so (--sex)."
        : "Give each sex its own (--other-sex), or study one (--sex).";
    return [
      {
        code: "other-sex",
        message: `${lives} were compared with a ${kept.kind} for ${meantFor}s. ${fix}`,
      },
    ];
  });
}
