import { listSome, type Row, type Warning } from "@mort/core";

/** What is wrong with a record, and what is done about it. */
const faults = {
  "missing-birth": ["no date of birth", "left out"],
  "missing-entry": ["no entry", "left out"],
  "missing-exit": ["no age at exit", "left out"],
  "death-before-birth": ["a death before birth", "left out"],
  "impossible-age": ["an age below 0 or above 122", "left out"],
  "exit-before-entry": ["an exit or death before entry", "left out"],
  "death-without-date": ["a status of dead, but no date", "left out"],
  "exit-without-date": ["a status of having left, but no date", "left out"],
  "status-disputed": ["a date of death, but a status of alive", "taken as dead"],
  "death-after-exit": ["a death after exit", "observed until exit"],
  "id-reused": ["the id of someone of another birth or sex", "taken as another life"],
  "duplicate-spell": ["the same id, dates and pension as another", "left out"],
  "several-pensions": ["the same id and dates as another", "pensions added into one life"],
  "overlapping-spell": [
    "time that another of the same id covers",
    "that time counted once, at the earlier pension",
  ],
  "spell-after-death": ["time after the death of the same id", "observed until death"],
  "missing-pension": ["no pension above 0", "counted by lives, but not by amounts"],
  "very-old": ["an age above 110, which may hide a death or a wrong century", "kept"],
} as const;

/** Why a sound record, or its death, is not used. */
const reasons = {
  "repeated-death": ["the death of a later spell", "death counted once"],
  "other-sex": ["another sex", "left out"],
  "outside-period": ["all its time, or its death, outside the period", "not counted"],
  "outside-ages": ["all its time, or its death, outside the ages", "not counted"],
  "outside-basis": ["a death at an age or year that has no expected rate", "not counted"],
} as const;

const texts = { ...faults, ...reasons };

export type CheckCode = keyof typeof texts;

/** The records that one check found. */
export interface Finding {
  readonly code: CheckCode;
  /** Whether the records are wrong, and not merely outside the study. */
  readonly isFault: boolean;
  readonly problem: string;
  readonly action: string;
  readonly records: number;
  /** The deaths that were read, and for this reason not used. */
  readonly deaths: number;
  /** Where the records of a fault are in their file. */
  readonly lines: readonly number[];
}

/** What became of the records. The deaths read are those used plus those of the findings. */
export interface RecordChecks {
  readonly recordsRead: number;
  readonly recordsUsed: number;
  readonly deathsRead: number;
  readonly deathsUsed: number;
  readonly findings: readonly Finding[];
}

/** Counts findings as they are made. */
export class Ledger {
  private readonly found = new Map<string, { records: number; deaths: number; lines: number[] }>();

  add(code: CheckCode, line: number, deaths = 0): void {
    let entry = this.found.get(code);
    if (!entry) {
      entry = { records: 0, deaths: 0, lines: [] };
      this.found.set(code, entry);
    }
    entry.records++;
    entry.deaths += deaths;
    if (code in faults) entry.lines.push(line);
  }

  findings(): Finding[] {
    return (Object.keys(texts) as CheckCode[]).flatMap((code) => {
      const entry = this.found.get(code);
      if (!entry) return [];
      const [problem, action] = texts[code];
      const lines = entry.lines.toSorted((a, b) => a - b);
      return [{ code, isFault: code in faults, problem, action, ...entry, lines }];
    });
  }
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;
}

export function faultWarnings(findings: readonly Finding[]): Warning[] {
  return findings
    .filter(({ isFault }) => isFault)
    .map(({ code, problem, action, records, deaths, lines }) => {
      const subject = `${counted(records, "record")} ${records === 1 ? "has" : "have"}`;
      const where = `${records === 1 ? "line" : "lines"} ${listSome(lines)}`;
      const lost = deaths > 0 ? `, and ${counted(deaths, "death")} not used` : "";
      return { code, message: `${subject} ${problem} (${where}): ${action}${lost}.` };
    });
}

/** A row for each fault of each record, by line: a list for whoever keeps the records. */
export function faultRows({ findings }: RecordChecks): Row[] {
  return findings
    .flatMap(({ code, problem, action, lines }) =>
      lines.map((line) => ({ line, code, problem, action })),
    )
    .sort((a, b) => a.line - b.line);
}
