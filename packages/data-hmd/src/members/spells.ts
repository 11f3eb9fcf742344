import { type Day, formatDay, listSome, outcomes, type Warning } from "@mort/core";
import { option, quote } from "../messages";
import { outcomeOf } from "../records/status";
import type { Field } from "../table/sheet";
import { type MemberCells, yearsAfter } from "./cells";

/** When a record's life was born, and its time in the scheme. */
export interface Spell {
  birth?: Day;
  entry?: Day;
  exit?: Day;
  death?: Day;
  /** For a death or an exit with no date. */
  ended?: "death" | "exit";
}

function spellOf(cells: MemberCells, row: number, outcome: number): Spell {
  const entryAge = cells.years(row, "entry-age");
  const entered = cells.day(row, "entry");
  const birth = cells.day(row, "birth") ?? yearsAfter(entered, entryAge && -entryAge);
  const entry = entered ?? yearsAfter(birth, entryAge);
  const [exitAge, deathAge] = [
    cells.years(row, "exit-age"),
    cells.years(row, "death-age") || undefined,
  ];
  const deathTime = cells.years(row, "death-time") || undefined;
  const exit =
    cells.day(row, "exit") ??
    yearsAfter(birth, exitAge) ??
    yearsAfter(entry, cells.years(row, "time"));
  const dated =
    cells.day(row, "death") ?? yearsAfter(birth, deathAge) ?? yearsAfter(entry, deathTime);
  const hasDied = outcome === outcomes.died || (deathAge ?? deathTime) !== undefined;
  const death = dated ?? (hasDied ? exit : undefined);
  if (hasDied && death === undefined) return { birth, entry, ended: "death" };
  const hasLeft = outcome === outcomes.left || exitAge !== undefined;
  return { birth, entry, exit, death, ended: hasLeft && exit === undefined ? "exit" : undefined };
}

/**
 * Records made for a study often give the living its last day as their exit. That shows in there being
 * no living member without an exit, or in a status that says they are in force.
 */
function reopenSpells(cells: MemberCells, spells: Spell[], said: readonly number[]): Warning[] {
  const isLiving = (spell: Spell, row: number): boolean =>
    spell.death === undefined && !spell.ended && said[row] !== outcomes.left;
  const last = spells.reduce((latest, { exit }) => Math.max(latest, exit ?? latest), -Infinity);
  const hasOpen = spells.some((spell, row) => isLiving(spell, row) && spell.exit === undefined);
  const saysInForce = (row: number): boolean =>
    /active|force|current|payment/i.test(String(cells.text(row, "died")));
  const ending = spells.filter(
    (spell, row) => isLiving(spell, row) && spell.exit === last && (!hasOpen || saysInForce(row)),
  );
  for (const spell of ending) spell.exit = undefined;
  if (ending.length === 0) return [];
  const message =
    `${cells.layout.sheet.name}: the last exit, ${formatDay(last)}, is taken as the end of the ` +
    `records, so its ${ending.length.toLocaleString("en-GB")} members are still in the scheme. If they left, give them the status "left".`;
  return [{ code: "exit-ends-records", message }];
}

/** Reads the dates, ages and statuses that say who is in the scheme when. */
export function readSpells(
  cells: MemberCells,
  deathStatus?: readonly string[],
): { spells: Spell[]; warnings: Warning[] } {
  const known = new Map<Field, number | undefined>();
  const said = cells.body.rows.map((_, row) => {
    const status = cells.text(row, "died") ?? "";
    if (!known.has(status)) known.set(status, outcomeOf(status, deathStatus));
    return known.get(status) ?? outcomes.inForce;
  });
  const spells = said.map((outcome, row) => spellOf(cells, row, outcome));
  const warnings = reopenSpells(cells, spells, said);
  const unknown = [...known].filter(([, outcome]) => outcome === undefined);
  if (unknown.length > 0) {
    const message =
      `${cells.layout.sheet.name}: the status ${listSome(unknown.map(([word]) => quote(word)))} was ` +
      `not taken as a death or an exit. If it is a death, list it in ${option("deathStatus")}; if an exit, write "left".`;
    warnings.push({ code: "unknown-status", message });
  }
  return { spells, warnings };
}
