import {
  checkChoice,
  checkOptions,
  deepFreeze,
  type ExposureType,
  InputError,
  type MemberRecords,
  type MortalityData,
  mortalityData,
  type Row,
  type Sex,
  sequence,
  type Warning,
} from "@mort/core";
import type { RecordChecks } from "./study/checks";
import type { Period } from "./study/period";
import { piecesOf } from "./study/pieces";
import { oldestAge } from "./study/spells";
import { checksOf, type Study, type StudyOptions, studyOf, studyOptions } from "./study/study";

export interface ExposeOptions extends StudyOptions {
  /** Central exposure, the default, stops at death. Initial exposure runs on to the end of that age. */
  readonly exposureType?: ExposureType;
  /** Age last birthday, the default, or nearest birthday. */
  readonly ageDefinition?: "last" | "nearest";
}

/** One cell. The amounts are null for records with no pensions, and the year for those with no dates. */
export type ExposureRow = {
  readonly sex: Sex;
  readonly age: number;
  readonly year: number | null;
  readonly deaths: number;
  readonly exposure: number;
  readonly deathsAmount: number | null;
  readonly exposureAmount: number | null;
};

/** A scheme's deaths and exposures, by lives and by pension. */
export interface Exposures {
  readonly kind: "exposures";
  readonly label: string;
  readonly exposureType: ExposureType;
  readonly ageDefinition: "last" | "nearest";
  readonly period: Period;
  /** The cells that have exposure or a death, by sex, then year, then age. */
  readonly rows: readonly ExposureRow[];
  readonly checks: RecordChecks;
  readonly warnings: readonly Warning[];
}

const ageCount = oldestAge + 1;

function cellRows(study: Study, type: ExposureType, shift: number): ExposureRow[] {
  const { spells, sexes, sexCodes } = study;
  const { used, died, pension, records } = spells;
  const [firstYear, lastYear] = study.years ?? [0, 0];
  const yearCount = lastYear - firstYear + 1;
  // Four numbers a cell: deaths, exposure, and each by amount.
  const cells = new Float64Array(4 * sexes.length * yearCount * ageCount);
  const { age, year, time, split } = piecesOf(spells, { shift, onlyYear: firstYear, type });
  for (let i = 0; i < records.count; i++) {
    if (!used[i]) continue;
    const count = split(i);
    const origin = sexCodes[i] * yearCount - firstYear;
    let cell = 0;
    for (let piece = 0; piece < count; piece++) {
      cell = 4 * ((origin + year[piece]) * ageCount + age[piece]);
      cells[cell + 1] += time[piece];
      cells[cell + 3] += time[piece] * pension[i];
    }
    cells[cell] += died[i];
    cells[cell + 2] += died[i] * pension[i];
  }
  const rows: ExposureRow[] = [];
  for (let cell = 0; 4 * cell < cells.length; cell++) {
    const [deaths, exposure] = [cells[4 * cell], cells[4 * cell + 1]];
    if (deaths === 0 && exposure === 0) continue;
    const period = Math.floor(cell / ageCount);
    rows.push({
      sex: sexes[Math.floor(period / yearCount)],
      age: cell % ageCount,
      year: study.years && firstYear + (period % yearCount),
      deaths,
      exposure,
      deathsAmount: records.pension && cells[4 * cell + 2],
      exposureAmount: records.pension && cells[4 * cell + 3],
    });
  }
  return rows;
}

/**
 * Checks a scheme's records, and counts their deaths and exposure by sex, age and calendar year. The
 * conventions are those of the Society of Actuaries' Experience Study Calculations, section 4.
 */
export function expose(records: MemberRecords, options: ExposeOptions = {}): Exposures {
  checkOptions("expose", options, [...studyOptions, "exposureType", "ageDefinition"]);
  const { exposureType = "central", ageDefinition = "last" } = options;
  checkChoice("exposureType", exposureType, ["central", "initial"]);
  const shift =
    checkChoice("ageDefinition", ageDefinition, ["last", "nearest"]) === "nearest" ? 0.5 : 0;
  const study = studyOf(records, options, shift);
  return deepFreeze({
    kind: "exposures",
    label: records.label,
    exposureType,
    ageDefinition,
    period: study.period,
    rows: cellRows(study, exposureType, shift),
    checks: checksOf(study.spells),
    warnings: study.warnings,
  });
}

function rowsOfSex({ rows, label }: Exposures, sex: Sex | undefined): readonly ExposureRow[] {
  const held = [...new Set(rows.map((row) => row.sex))];
  if (sex === "total" || (sex === undefined && held.length === 1)) return rows;
  if (sex === undefined) {
    const message = `${label} holds ${held.join(" and ")} lives. Choose one, or total, with the sex option (--sex).`;
    throw new InputError("sex-required", message);
  }
  if (held.includes(sex)) return rows.filter((row) => row.sex === sex);
  throw new InputError("sex-not-found", `${label} holds no ${sex} lives.`);
}

const nearestWarning: Warning = {
  code: "age-nearest",
  message:
    "Ages are to the nearest birthday, so the rate at x runs from x - ½ to x + ½. Life tables and prices take it to run from x to x + 1, and so make lives half a year younger.",
};

/** One sex's deaths and exposures by lives, as the data that every model, table and price takes. */
export function exposureData(
  exposures: Exposures,
  options: { readonly sex?: Sex } = {},
): MortalityData {
  checkOptions("exposureData", options, ["sex"]);
  const rows = rowsOfSex(exposures, options.sex);
  if (rows.some(({ year }) => year === null)) {
    const message = `${exposures.label} has ages but no dates. Give the calendar year to put it in, such as --years 2020.`;
    throw new InputError("no-calendar-years", message);
  }
  const [ages, years] = (["age", "year"] as const).map((key) => {
    const values = [...new Set(rows.map((row) => Number(row[key])))];
    return sequence(Math.min(...values), Math.max(...values));
  });
  const [deaths, exposure] = (["deaths", "exposure"] as const).map((key) => {
    const table = ages.map(() => years.map(() => 0));
    for (const row of rows) table[row.age - ages[0]][Number(row.year) - years[0]] += row[key];
    return table;
  });
  const { label, exposureType, ageDefinition, warnings } = exposures;
  const sex = options.sex ?? rows[0].sex;
  return mortalityData({
    label,
    sex,
    exposureType,
    ages,
    years,
    deaths,
    exposure,
    warnings: ageDefinition === "nearest" ? [...warnings, nearestWarning] : warnings,
  });
}

/** The cells as tidy rows, without the columns that are empty. They read back as mortality data. */
export function exposureRows({ rows, exposureType }: Exposures): Row[] {
  const name = exposureType === "initial" ? "initialExposure" : "exposure";
  return rows.map(({ sex, age, year, deaths, exposure, deathsAmount, exposureAmount }) => ({
    sex,
    age,
    ...(year !== null && { year }),
    deaths,
    [name]: exposure,
    ...(deathsAmount !== null && { deathsAmount, exposureAmount }),
  }));
}
