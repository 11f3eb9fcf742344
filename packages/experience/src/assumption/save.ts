import { checkChoice, checkNumber, deepFreeze, ensureWhole, openDocument } from "@mort/core";
import { tableRates } from "@mort/life-tables";
import type { AssumedFactor, AssumedLevel, SchemeAssumption } from "./assumption";

const format = { name: "mort-assumption", version: 1, noun: "assumption" };

interface Saved {
  readonly format: string;
  readonly version: number;
  readonly assumption: SchemeAssumption;
}

/** An assumption as JSON text. It holds the table and scale, and nothing about any member. */
export function saveAssumption(assumption: SchemeAssumption): string {
  const saved: Saved = {
    format: format.name,
    version: format.version,
    assumption: checked(assumption),
  };
  return JSON.stringify(saved);
}

function checkLevel({
  sex,
  basis,
  multiplier,
  levelError,
  averageRating,
  deaths,
}: AssumedLevel): void {
  checkChoice("A level's sex", sex, ["female", "male", "total"]);
  checkNumber("The multiplier", multiplier, { above: 0 });
  checkNumber("The error in the level", levelError, { min: 0 });
  checkNumber("The average rating", averageRating, { above: 0 });
  checkNumber("The deaths", deaths, { min: 0 });
  checkChoice("The kind of basis", basis.kind, ["table", "reference"]);
  ensureWhole(typeof basis.description === "string", "its basis has no description");
  if (basis.kind === "table" && !basis.needsTrend) tableRates(basis.table, basis.options);
}

function checkFactor({ factor, edges, levels }: AssumedFactor): void {
  ensureWhole(typeof factor === "string" && levels.length > 1, "a factor is incomplete");
  ensureWhole(
    edges === null || edges.length + 2 === levels.length,
    `the bands of ${factor} are incomplete`,
  );
  for (const [i, edge] of (edges ?? []).entries())
    checkNumber("A band's edge", edge, { above: edges?.[i - 1] });
  for (const { estimate } of levels)
    if (estimate !== null) checkNumber("A factor's estimate", estimate);
}

function checked(assumption: SchemeAssumption): SchemeAssumption {
  checkChoice("The kind of assumption", assumption?.kind, ["scheme-assumption"]);
  const { levels, factors, warnings } = assumption;
  ensureWhole(levels.length > 0 && Array.isArray(warnings), "it has no levels");
  levels.forEach(checkLevel);
  factors.forEach(checkFactor);
  return assumption;
}

/** Opens what `saveAssumption`, or `mort experience --out FILE.json`, wrote. */
export function loadAssumption(text: string): SchemeAssumption {
  return openDocument(text, format, ({ assumption }: Saved) => deepFreeze(checked(assumption)));
}
