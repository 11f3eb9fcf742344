import {
  checkInteger,
  checkNumber,
  createGrid,
  InputError,
  qFromM,
  sequence,
  type Warning,
} from "@mort/core";
import { forceOf, type GivenRate } from "./bands";
import {
  type AgeAxis,
  type ClosureSettings,
  closingAge,
  closureHardlyMatters,
  closureWarnings,
  curveClosure,
  fitRows,
  openGroupClosure,
  refuseHmdClosure,
} from "./closure";
import type { ClosedRates } from "./data-rates";
import { curveForce, LeastSquaresCurve } from "./kannisto";
import type { ProbabilityList } from "./source";
import { lastAgeOf } from "./timeline";

/** Checks a list of q and gives it by age group. */
export function readList(list: ProbabilityList): GivenRate[] {
  const { q } = list;
  const refuse = (problem: string): never => {
    throw new InputError("invalid-source", problem);
  };
  if (!Array.isArray(q) || q.length === 0) refuse("q must be an array of at least one number.");
  if ("ages" in list && "firstAge" in list) refuse("Give firstAge or ages with q, but not both.");
  const firstAge = "ages" in list ? 0 : checkInteger("firstAge", list.firstAge, { min: 0 });
  const starts = "ages" in list ? list.ages : sequence(firstAge, firstAge + q.length - 1);
  const { ages, ageWidths } = createGrid({ ages: starts, years: [0] });
  if (ages.length !== q.length)
    refuse(`There are ${ages.length} ages, but ${q.length} values of q.`);
  return ages.map((age, i) => {
    if (list.openRate !== undefined && i === ages.length - 1) {
      const value = checkNumber("openRate", list.openRate, { above: 0 });
      return { age, width: Infinity, measure: "m", value };
    }
    const value = checkNumber(`q at age ${age}`, q[i], { min: 0, max: 1 });
    return { age, width: ageWidths[i], measure: "q", value };
  });
}

export function axisOf(rates: readonly GivenRate[]): AgeAxis {
  const ages = rates.map(({ age }) => age);
  return { ages, ageWidths: rates.map(({ width }) => width), openAge: false };
}

function extend(rates: readonly GivenRate[], settings: ClosureSettings | undefined): ClosedRates {
  const axis = axisOf(rates.filter(({ value }, i) => value < 1 || i < rates.length - 1));
  const rows = fitRows(axis, settings?.fitAges);
  const from = settings?.from ?? lastAgeOf(axis) + 1;
  const closure = curveClosure("kannisto", axis, rows, [from, Math.max(closingAge, from)]);
  const middles = rows.map((row) => rates[row].age + rates[row].width / 2);
  const curve = new LeastSquaresCurve(middles, rows);
  curve.fit(Float64Array.from(rates, forceOf));
  const added = sequence(from, closure.to).map((age): GivenRate => {
    const force = curveForce(curve, age + 0.5);
    return age === closure.to
      ? { age, width: Infinity, measure: "m", value: force }
      : { age, width: 1, measure: "q", value: qFromM(force) };
  });
  const message =
    "The oldest rates fall with age, or are too high for Kannisto's curve, which was kept within " +
    "bounds. End the list with a q of 1 to use it as it stands.";
  return {
    rates: [...rates.filter(({ age }) => age < from), ...added],
    closure,
    warnings: [
      ...closureWarnings(closure),
      ...(curve.bounded ? [{ code: "closure-bounded", message }] : []),
    ],
  };
}

/** A list that ends in 1 below age 100 is more likely to end in an open group than in certain death. */
function abruptEndWarnings({ age, value }: GivenRate, lastAge: number): Warning[] {
  const message =
    `The list's last q is 1, so all who reach age ${age} die in that group. If it stands for ` +
    `${age}+, this is far too soon: use the kannisto closure to replace it.`;
  return value === 1 && age < closureHardlyMatters && lastAge >= age
    ? [{ code: "abrupt-table-end", message }]
    : [];
}

/** A list with an open group keeps it, unless another closure is asked for. */
function openListRates(
  rates: readonly GivenRate[],
  lastAge: number,
  settings: ClosureSettings | undefined,
): ClosedRates {
  const closure = openGroupClosure({ ...axisOf(rates), openAge: true });
  if (settings && settings.method !== "open-group")
    return listRates(rates.slice(0, -1), lastAge, settings);
  return { rates, closure: lastAge >= closure.from ? closure : null, warnings: [] };
}

/**
 * A list's rates, extended if they fall short of `lastAge`. One that ends in 1 is complete, unless
 * Kannisto's curve is asked for, which then replaces that 1.
 */
export function listRates(
  rates: readonly GivenRate[],
  lastAge: number,
  settings: ClosureSettings | undefined,
): ClosedRates {
  refuseHmdClosure(settings);
  const final = rates[rates.length - 1];
  if (final.width === Infinity) return openListRates(rates, lastAge, settings);
  if (settings?.method === "open-group") openGroupClosure(axisOf(rates));
  const afterComplete = settings?.method === "kannisto" ? final.age : Infinity;
  const from = settings?.from ?? (final.value === 1 ? afterComplete : lastAgeOf(axisOf(rates)) + 1);
  const isUsed = settings?.method !== "none" && Number.isFinite(from) && lastAge >= from;
  return isUsed
    ? extend(rates, settings)
    : { rates, closure: null, warnings: abruptEndWarnings(final, lastAge) };
}
