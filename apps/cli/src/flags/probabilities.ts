import { InputError } from "@mort/core";
import type { ProbabilityOptions, ProbabilityTable } from "@mort/data-hmd";
import { readProbabilities as readFile, readMortality } from "@mort/data-hmd/node";
import { type ReadingFlags, readingOptions } from "./reading";

type Flags = ReadingFlags &
  Pick<ProbabilityOptions, "sex" | "years" | "cohort" | "selectRows"> & { readonly year?: number };

/** A table of q, l or m, which may hold both sexes and several years or cohorts. */
export function readProbabilities(path: string, flags: Flags): Promise<ProbabilityTable> {
  const { sex, years, cohort, selectRows, country, where, columns, ageWidth, openAge } = flags;
  const { sheet, encoding, delimiter, decimal, dash } = flags;
  return readFile(path, {
    sex,
    years,
    cohort,
    selectRows,
    country,
    where,
    columns,
    ageWidth,
    openAge,
    sheet,
    encoding,
    delimiter,
    decimal,
    dash,
  });
}

/** The refusals of a file that is not deaths and exposures. */
export function isWrongKind(error: unknown): error is InputError {
  const codes = [
    "missing-column",
    "missing-quantity",
    "life-table-as-data",
    "wrong-hmd-file",
    "cohort-file",
    "unknown-option",
  ];
  return error instanceof InputError && codes.includes(error.code);
}

/** The refusals of a life table that needs only a choice. */
const choiceCodes = [
  "sex-required",
  "year-required",
  "country-required",
  "ambiguous-sheet",
  "ambiguous-column",
  "ambiguous-ages",
];

/** Whether a file is a life table. */
export function holdsProbabilities(path: string, flags: Flags): Promise<boolean> {
  return readProbabilities(path, {
    ...flags,
    sex: undefined,
    years: undefined,
    cohort: undefined,
  }).then(
    () => true,
    (error) => error instanceof InputError && choiceCodes.includes(error.code),
  );
}

/** Whether a file is a life table, with no deaths and exposures to make one from. */
export async function holdsOnlyProbabilities(path: string, flags: Flags): Promise<boolean> {
  if ((flags.exposures ?? flags.rates) || !(await holdsProbabilities(path, flags))) return false;
  const defaultYear = flags.years?.[0] ?? flags.year ?? 0;
  return readMortality(path, { ...readingOptions(flags), sex: flags.sex, defaultYear }).then(
    () => false,
    isWrongKind,
  );
}
