import { listSome, mergeWarnings, type Warning } from "@mort/core";
import { yearsOf } from "../model/space";
import type { GpFit } from "../types";
import { percent } from "./pace";

/** A shock longer ago than this no longer bears on where a forecast starts. */
const recentYears = 5;
/** With fewer years than this, the pace is mostly the prior's. */
const fewYears = 10;

type Facts = Omit<GpFit, "warnings">;

function notConverged({ converged, iterations }: Facts): Warning[] {
  const message = `The Gaussian process did not converge in ${iterations} rounds. Look for mistyped deaths or exposures.`;
  return converged ? [] : [{ code: "not-converged", message }];
}

function recentShocks({ shocks, data }: Facts): Warning[] {
  const recent = shocks.filter(({ year }) => year > yearsOf(data)[1] - recentYears);
  if (recent.length === 0) return [];
  const sizes = recent.map(
    ({ year, excess }) => `${year} (${excess > 0 ? "+" : ""}${percent(excess)})`,
  );
  const message = `Deaths were far from the trend in ${listSome(sizes)}. The forecast takes that for a shock that does not last.`;
  return [{ code: "shock-years", message, years: recent.map(({ year }) => year) }];
}

function overdispersed({ overdispersion }: Facts): Warning[] {
  const message =
    `The deaths have ${Number(overdispersion.toPrecision(2))} times the variance of counts of ` +
    "lives, as data by amount or policy do. The fit and its intervals allow for it.";
  return overdispersion >= 2 ? [{ code: "overdispersed", message }] : [];
}

function shortHistory({ data, reference }: Facts): Warning[] {
  const spans = [data, reference ?? data].map(yearsOf).map(([first, last]) => last - first + 1);
  const message =
    `With under ${fewYears} years of data, the pace of improvement is mostly the prior's, which is ` +
    "that of rich countries. A reference population with a longer history would inform it.";
  return Math.max(...spans) < fewYears ? [{ code: "short-history", message }] : [];
}

function laterReference({ data, reference }: Facts): Warning[] {
  const [last, end] = [data, reference ?? data].map((grid) => yearsOf(grid)[1]);
  const message =
    `The data end in ${last} and the reference in ${end}. The reference carries the rates to ` +
    `${end}, and the forecast starts in ${end + 1}.`;
  return end > last ? [{ code: "reference-ends-later", message }] : [];
}

export function warningsOf(facts: Facts): Warning[] {
  const checks = [notConverged, recentShocks, overdispersed, shortHistory, laterReference];
  return mergeWarnings(facts.data.warnings, ...checks.map((check) => check(facts)));
}
