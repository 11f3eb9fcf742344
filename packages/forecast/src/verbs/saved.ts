import {
  checkInteger,
  checkOptions,
  createGrid,
  deepFreeze,
  ensureWhole,
  InputError,
  openDocument,
  parseDocument,
} from "@mort/core";
import { type Fit, loadFit, saveFit } from "@mort/fitting";
import type { LiLeeFit } from "@mort/multi-population";
import { type Fitted, kindOf, kinds, singleFit } from "../kinds/fitted";
import { pathOptionNames } from "../options";
import { type ForecastPlan, planFrom } from "../plan/plan";
import { type AnyFit, planOf } from "../source";

const FORMAT = { name: "mort-forecast", version: 1, noun: "forecast" };

/** Options may hold other fits, which go in as saved documents of their own. */
function mapFixed(
  options: ForecastPlan["options"],
  change: (fit: object) => unknown,
): ForecastPlan["options"] {
  const isNested = (name: string, value: unknown): value is object =>
    ["drift", "covariance"].includes(name) && !Array.isArray(value);
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [
      name,
      isNested(name, value) ? change(value) : value,
    ]),
  );
}

/** Any fit or forecast as JSON text, with its data, so that `load` needs nothing else. */
export function save(source: AnyFit): string {
  if (source?.kind === "li-lee") return kinds["li-lee-member"].save(source);
  if (source?.kind !== "paths" && source?.kind !== "forecast-plan")
    return kindOf(singleFit(source)).save(source);
  const { fit, ages, periodWidth, options, warnings } = planOf(source);
  const plan = {
    fit: JSON.parse(save(fit)),
    ages,
    periodWidth,
    warnings,
    options: mapFixed(options, (other) => JSON.parse(saveFit(other as Fit))),
  };
  return JSON.stringify({ format: FORMAT.name, version: FORMAT.version, plan });
}

function loadPlan({ plan }: { plan: ForecastPlan }): ForecastPlan {
  const fit = singleFit(load(JSON.stringify(plan.fit)) as Fitted);
  const { ages, warnings } = plan;
  checkOptions("A forecast", plan.options, pathOptionNames);
  ensureWhole(Array.isArray(warnings), "its warnings are unreadable");
  const all = ages ? createGrid({ ...ages, years: [0] }).ages : fit.rates.ages;
  ensureWhole(
    fit.rates.ages.every((age, row) => all[row] === age),
    "its ages are not its fit's",
  );
  return deepFreeze(
    planFrom(fit, {
      ages,
      warnings,
      periodWidth: checkInteger("periodWidth", plan.periodWidth, { min: 1 }),
      options: mapFixed(plan.options, (other) => loadFit(JSON.stringify(other))),
    }),
  );
}

/** Reads the text of `save`, or a file from `--out FILE.json`. A forecast comes back as its plan. */
export function load(text: string): Fitted | LiLeeFit | ForecastPlan {
  const format = parseDocument(text)?.format;
  if (format === FORMAT.name) return openDocument(text, FORMAT, loadPlan);
  const kind = Object.values(kinds).find((one) => one.format === format);
  if (kind) return kind.load(text);
  throw new InputError(
    "not-a-saved-fit",
    "This is not a saved fit or forecast. Save one with save(), or with --out FILE.json in mort fit or mort forecast.",
  );
}
