import { ComputationError, InputError, listSome, type Warning } from "@mort/core";
import type { ScoredCell } from "./cells";
import type { Trial } from "./origins";

export interface CommonCells {
  /** For each model, its forecasts of the cells that all have. None for a model that was set aside. */
  readonly cells: readonly (readonly ScoredCell[])[];
  readonly warnings: readonly Warning[];
}

function keyOf({ outcome }: ScoredCell): string {
  return `${outcome.origin} ${outcome.age} ${outcome.year}`;
}

/**
 * Scores are comparable only on the same outcomes, so one that any model failed to forecast is left
 * out for all. A model that fails at most origins is set aside, so that it cannot spoil the rest.
 */
export function commonCells(
  names: readonly string[],
  trials: readonly (readonly Trial[])[],
  outcomes: number,
): CommonCells {
  const competes = trials.map((own) => 2 * own.filter(({ cells }) => cells).length >= own.length);
  const made = trials.map((own, k) => (competes[k] ? own.flatMap(({ cells = [] }) => cells) : []));
  const counts = new Map<string, number>();
  for (const key of made.flat().map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const competitors = competes.filter(Boolean).length;
  const cells = made.map((own) => own.filter((cell) => counts.get(keyOf(cell)) === competitors));
  const scored = Math.max(...cells.map(({ length }) => length));
  if (scored === 0) refuse(names, trials);

  const lostOrigins = trials[0]
    .filter((_, i) => trials.some((own, k) => competes[k] && !own[i].cells))
    .map(({ year }) => year);
  const cause =
    lostOrigins.length > 0 ? `, among them all those from origin ${listSome(lostOrigins)}` : "";
  const warnings = names
    .filter((_, k) => !competes[k])
    .map((name) => ({
      code: "model-set-aside",
      message: `Model ${name} failed at more than half of the origins, and has no scores.`,
    }));
  if (scored < outcomes) {
    warnings.push({
      code: "outcomes-left-out",
      message: `${outcomes - scored} of ${outcomes} outcomes lack a forecast from some model${cause}. No model is scored on them.`,
    });
  }
  return { cells, warnings };
}

function refuse(names: readonly string[], trials: readonly (readonly Trial[])[]): never {
  for (const [k, own] of trials.entries()) {
    const failed = own.find(({ cells }) => !cells);
    if (!failed) continue;
    const [{ code, message }] = failed.warnings;
    const text = `Too few forecasts could be made. Model ${names[k]} failed from ${failed.year}: ${message}`;
    throw ["series-too-short", "vanishing-effect"].includes(code)
      ? new InputError(code, text)
      : new ComputationError("no-usable-window", text);
  }
  throw new InputError(
    "no-cells",
    "No cell after the origins has both data and a forecast. Choose other ages, years or origins.",
  );
}
