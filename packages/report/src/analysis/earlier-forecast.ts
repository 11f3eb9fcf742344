import { InputError, type MortalityData, selectData, yearSpan } from "@mort/core";
import { type Forecast, forecaster, forecasterOf } from "@mort/forecast";
import { counted } from "../format";
import type { Question } from "./future";
import { CHART_PATHS } from "./outlook";
import type { Scope } from "./scope";

/** Today's forecast, with what it answers and the cells behind it. */
export interface Source {
  readonly asked: Question;
  readonly future: Forecast;
  readonly scope: Scope;
}

const FEWEST_YEARS = 5;
/** Childhood takes half of gp's time, and hardly moves its forecast at pension ages. */
export const AGES_BELOW_JUDGED = 45;

/** The data from the group that holds an age. */
function fromAge(data: MortalityData, youngest: number): MortalityData {
  const { ages } = data;
  const first = ages.findLast((age) => age <= youngest) ?? ages[0];
  return selectData(data, { ages: [first, ages[ages.length - 1]] });
}

/** The same question, with nothing known after `origin`, for judging at `judgedAge` and above. */
export function forecastFrom(
  origin: number,
  { asked: { whole, saved, request }, future: { plan, count, seed }, scope: { data } }: Source,
  judgedAge: number,
): Forecast {
  const [first, last] = yearSpan(data);
  const from = request.years ? first : Math.max(whole.years[0], first - (last - origin));
  if (origin - from + 1 < FEWEST_YEARS) {
    const had = counted(Math.max(origin - from + 1, 0), "year");
    throw new InputError(
      "too-few-years",
      `The data had ${had} then, and ${FEWEST_YEARS} are needed.`,
    );
  }
  const youngest = plan.fit.kind === "gp-fit" ? judgedAge - AGES_BELOW_JUDGED : 0;
  const { ages } = fromAge(data, youngest);
  const window = selectData(whole, {
    ages: [ages[0], ages[ages.length - 1]],
    years: [from, origin],
  });
  const reference = request.reference && fromAge(request.reference, youngest);
  const entry = saved
    ? forecasterOf(plan, {})
    : forecaster(plan.fit.model.name, { ...request, reference });
  const paths = Math.min(count, CHART_PATHS);
  return entry.forecast(window, { horizon: last - origin, paths, seed }) as Forecast;
}
