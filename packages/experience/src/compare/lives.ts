import {
  centralExposure,
  type ExposureType,
  InputError,
  initialExposure,
  type MemberRecords,
  type MortalityData,
  type Range,
  type Sex,
  selectData,
  type Warning,
} from "@mort/core";
import type { RecordChecks } from "../study/checks";
import type { Period } from "../study/period";
import { type Pieces, piecesOf } from "../study/pieces";
import { checksOf, type StudyOptions, studyFromDeaths } from "../study/study";

/** What is compared or fitted: the spells of records, or the cells of data, each taken as one spell. */
export interface Lives {
  readonly label: string;
  readonly count: number;
  readonly used: Uint8Array;
  readonly deaths: Uint8Array | Float64Array;
  /** 0 where it is missing. */
  readonly pension: Float64Array | null;
  readonly columns: MemberRecords["columns"];
  readonly sexes: readonly Sex[];
  readonly sexCodes: Int32Array;
  readonly years: Range | null;
  readonly period: Period;
  readonly pieces: Pieces;
  /** Exact ages, which the cells of data do not have. */
  readonly spans: { readonly from: Float64Array; readonly to: Float64Array } | null;
  readonly warnings: readonly Warning[];
  /** Stops counting a spell's death, for want of an expected rate. */
  dropDeath(spell: number): void;
  checks(): RecordChecks | null;
}

function livesOfRecords(records: MemberRecords, options: StudyOptions, type: ExposureType): Lives {
  const { spells, ...study } = studyFromDeaths(records, options);
  const { used, died, from, to } = spells;
  return {
    ...study,
    label: records.label,
    count: records.count,
    used,
    deaths: died,
    pension: records.pension && spells.pension,
    columns: records.columns,
    pieces: piecesOf(spells, { shift: 0, onlyYear: study.years?.[0] ?? 0, type }),
    spans: { from, to },
    dropDeath: (spell) => spells.dropDeath(spell, "outside-basis"),
    checks: () => checksOf(spells),
  };
}

function checkCells(data: MortalityData, { from, to, year, sex }: StudyOptions): void {
  if ((from ?? to ?? year ?? sex) !== undefined) {
    const message =
      "from, to, year and sex are for records. Choose the part of the data as you read them.";
    throw new InputError("invalid-option", message);
  }
  if ([...data.ageWidths, ...data.yearWidths].every((width) => width === 1)) return;
  const message = `${data.label} has groups of ages or years, within which the expected deaths are not known. Give single ages and years, or the records.`;
  throw new InputError("grouped-data", message);
}

const openGroupWarning = ({ ages, label }: MortalityData): Warning => ({
  code: "open-group-left-out",
  message: `The open group ${ages.at(-1)}+ of ${label} was left out, since its ages are not known.`,
});

function livesOfData(
  all: readonly MortalityData[],
  options: StudyOptions,
  type: ExposureType,
): Lives {
  const parts = all.map((data) => {
    checkCells(data, options);
    return selectData(data, { ages: options.ages });
  });
  const sexes = [...new Set(parts.map(({ sex = "total" }) => sex))].sort();
  const cells = parts.flatMap((data) => {
    const exposures = type === "central" ? centralExposure(data) : initialExposure(data);
    const sex = sexes.indexOf(data.sex ?? "total");
    return data.ages.slice(0, data.openAge ? -1 : undefined).flatMap((age, row) =>
      data.years.flatMap((year, column) => {
        const [deaths, time] = [data.deaths[row][column], exposures[row][column]];
        return deaths === null || time === null || deaths + time === 0
          ? []
          : { sex, age, year, deaths, time };
      }),
    );
  });
  const [age, year, time] = [new Int32Array(1), new Int32Array(1), new Float64Array(1)];
  const split = (i: number): number => {
    [age[0], year[0], time[0]] = [cells[i].age, cells[i].year, cells[i].time];
    return 1;
  };
  const deaths = Float64Array.from(cells, (cell) => cell.deaths);
  const years = parts.flatMap((data) => data.years);
  const [first, last] = [Math.min(...years), Math.max(...years)];
  return {
    label: parts[0].label,
    count: cells.length,
    used: new Uint8Array(cells.length).fill(1),
    deaths,
    pension: null,
    columns: {},
    sexes,
    sexCodes: Int32Array.from(cells, (cell) => cell.sex),
    years: [first, last],
    period: { from: `${first}-01-01`, to: `${last}-12-31` },
    pieces: { age, year, time, split },
    spans: null,
    warnings: parts.flatMap((data) => [
      ...data.warnings,
      ...(data.openAge ? [openGroupWarning(data)] : []),
    ]),
    dropDeath(i) {
      deaths[i] = 0;
    },
    checks: () => null,
  };
}

/** A scheme's records, or its deaths and exposures: of one sex, or a list with one for each. */
export type SchemeData = MemberRecords | MortalityData | readonly MortalityData[];

export function livesOf(
  source: SchemeData,
  options: StudyOptions,
  type: ExposureType = "central",
): Lives {
  const parts = [source].flat();
  const data = parts.filter((part) => part?.kind === "data");
  return data.length > 0 && data.length === parts.length
    ? livesOfData(data, options, type)
    : livesOfRecords(source as MemberRecords, options, type);
}
