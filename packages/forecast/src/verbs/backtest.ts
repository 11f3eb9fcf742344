import { ageSpan, InputError, type MortalityData, selectData, yearSpan } from "@mort/core";
import {
  type Backtest,
  type BacktestOptions,
  backtest as backtestModels,
  type Forecaster,
} from "@mort/hypothesis-tests";
import { type ForecastOptions, forecast } from "../forecast";
import { skippedYears } from "../kinds/classical";
import { kindOf, type PopulationOption } from "../kinds/fitted";
import type { PathOptions } from "../kinds/kind";
import { pick, processOptionNames, refuseOptions } from "../options";
import { type AnyFit, planOf } from "../source";
import { populationsOf } from "./refit";

/** Another population as it was known when the window ended. */
function knownBy(other: MortalityData, window: MortalityData): MortalityData {
  const [[first, last], [, origin]] = [yearSpan(other), yearSpan(window)];
  if (first <= origin) return selectData(other, { years: [first, Math.min(last, origin)] });
  throw new InputError(
    "series-too-short",
    `The reference starts in ${first}, after this window ends.`,
  );
}

function refuseHindsight(options: PathOptions): void {
  refuseOptions(
    options,
    ["drift", "covariance"],
    "cannot be fixed in a backtest, since it may have seen the years being forecast.",
  );
}

/**
 * `forecast` with these options, as an entry for a backtest of several. At each origin it sees
 * nothing later, of the reference either.
 */
export function forecaster(
  name: string,
  options: Omit<ForecastOptions, "reference"> & { readonly reference?: MortalityData } = {},
): Forecaster {
  refuseHindsight(options);
  const { reference, skipYears } = options;
  return {
    name,
    forecast(data, request) {
      const known = reference && knownBy(reference, data);
      const years = [...data.years, ...(known?.years ?? [])];
      const skipped =
        typeof skipYears === "string"
          ? skipYears
          : skipYears?.filter((year) => years.includes(year));
      const window = { ages: ageSpan(data), years: yearSpan(data) };
      // An absurd forecast is scored like any other, and badly.
      return forecast(data, {
        ...options,
        ...window,
        ...request,
        reference: known,
        skipYears: skipped,
        force: true,
      });
    },
  };
}

/** The entry for a backtest that fits the same model as a fit's afresh to each window. @internal */
export function forecasterOf(fitted: AnyFit, options: PathOptions): Forecaster {
  const plan = planOf(fitted);
  const { fit } = plan;
  const [, ...others] = populationsOf(plan);
  const process = {
    ...pick(plan.options, processOptionNames),
    ...pick(options, processOptionNames),
  };
  refuseHindsight(process);
  return {
    name: fit.model.name,
    forecast(window, request) {
      const again = kindOf(fit).refit(
        fit,
        [window, ...others.map((other) => knownBy(other, window))],
        true,
      );
      return forecast(
        { ...plan, fit: again, options: process, warnings: [] },
        { ...request, force: true },
      );
    },
  };
}

export type FitBacktestOptions = PopulationOption &
  Omit<PathOptions, "drift" | "covariance"> &
  Pick<BacktestOptions, "window" | "expanding" | "origins" | "level" | "onProgress">;

/** Fits the same model afresh to the years up to each origin, and scores its forecasts of those after. */
export function backtest(
  fitted: AnyFit,
  { population, ...options }: FitBacktestOptions = {},
): Backtest {
  const plan = planOf(fitted, population);
  const rest = Object.fromEntries(
    Object.entries(options).filter(([name]) => !processOptionNames.some((one) => one === name)),
  );
  return backtestModels([forecasterOf(plan, options)], plan.fit.data, {
    ...rest,
    skipYears: skippedYears(plan.fit),
  });
}
