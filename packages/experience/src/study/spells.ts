import { type MemberRecords, outcomes } from "@mort/core";
import { type CheckCode, Ledger } from "./checks";

/** Nobody is known to have lived to 123. */
export const oldestAge = 123;

/** The time for which each record is observed, which the checks and the study's limits cut down. */
export class Spells {
  readonly records: MemberRecords;
  readonly ledger = new Ledger();
  /** Exact ages. A spell with no entry is from -Infinity, and one with no exit is to Infinity. */
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** 1 if the spell ends in a death that is still to be counted. */
  readonly died: Uint8Array;
  readonly used: Uint8Array;
  /** 0 where it is missing. */
  readonly pension: Float64Array;

  constructor(records: MemberRecords) {
    const { count, entryAge, pension, outcome } = records;
    this.records = records;
    this.from = entryAge?.slice() ?? new Float64Array(count).fill(-Infinity);
    this.to = new Float64Array(count);
    this.died = new Uint8Array(count);
    this.used = new Uint8Array(count).fill(1);
    this.pension = new Float64Array(count);
    for (let i = 0; i < count; i++) {
      this.died[i] = outcome[i] >= outcomes.died ? 1 : 0;
      if (pension && pension[i] > 0) this.pension[i] = pension[i];
    }
  }

  note(i: number, code: CheckCode): void {
    this.ledger.add(code, this.records.lines[i]);
  }

  /** The only way in which a death stops being counted, so that each has its reason. */
  dropDeath(i: number, code: CheckCode): void {
    this.ledger.add(code, this.records.lines[i], this.died[i]);
    this.died[i] = 0;
  }

  leaveOut(i: number, code: CheckCode): void {
    this.dropDeath(i, code);
    this.used[i] = 0;
  }

  /** Keeps the part of a spell from one exact age until just before another. */
  cut(i: number, first: number, end: number, code: CheckCode): void {
    const { from, to, died } = this;
    if (from[i] >= end || to[i] < first || (to[i] === first && from[i] < first && !died[i])) {
      this.leaveOut(i, code);
      return;
    }
    if (from[i] < first) from[i] = first;
    if (to[i] < end) return;
    to[i] = end;
    if (died[i]) this.dropDeath(i, code);
  }
}

function faultOf({ records, from, to, died }: Spells, i: number): CheckCode | undefined {
  if (records.calendar !== "none" && Number.isNaN(records.birth[i])) return "missing-birth";
  if (Number.isNaN(from[i])) return "missing-entry";
  if (died[i] && to[i] < 0) return "death-before-birth";
  if (records.entryAge && (from[i] < 0 || from[i] >= oldestAge)) return "impossible-age";
  if (to[i] < from[i]) return "exit-before-entry";
  if (to[i] < Infinity) {
    const isTooOld = died[i] && to[i] >= oldestAge;
    return isTooOld || to[i] < 0 ? "impossible-age" : undefined;
  }
  if (died[i]) return "death-without-date";
  return records.outcome[i] === outcomes.left ? "exit-without-date" : undefined;
}

/** Each record's spell, which ends at its exit or its death, whichever is first. */
export function checkedSpells(records: MemberRecords): Spells {
  const spells = new Spells(records);
  const { exitAge, deathAge, outcome } = records;
  for (let i = 0; i < records.count; i++) {
    const exit = Number.isNaN(exitAge[i]) ? Infinity : exitAge[i];
    spells.to[i] = Number.isNaN(deathAge[i]) ? exit : Math.min(deathAge[i], exit);
    const fault = faultOf(spells, i);
    if (fault) spells.leaveOut(i, fault);
    else if (outcome[i] === outcomes.disputed) spells.note(i, "status-disputed");
  }
  return spells;
}
