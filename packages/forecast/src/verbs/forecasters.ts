import { ageSpan, InputError, type MortalityData, selectData, yearSpan } from "@mort/core";
import type { Forecaster } from "@mort/hypothesis-tests";
import { type ForecastOptions, forecast } from "../forecast";
import { kindOf } from "../kinds/fitted";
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

export type ForecasterOptions = Omit<ForecastOptions, "reference"> & {
  readonly reference?: MortalityData;
};

function fromOptions(name: string, options: ForecasterOptions): Forecaster {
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

function fromFit(fitted: AnyFit, options: PathOptions): Forecaster {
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

/** What a forecaster is made from, on any thread. */
export type Recipe =
  | { readonly name: string; readonly options: ForecasterOptions }
  | { readonly fitted: AnyFit; readonly options: PathOptions };

export function forecasterFrom(recipe: Recipe): Forecaster {
  return "fitted" in recipe
    ? fromFit(recipe.fitted, recipe.options)
    : fromOptions(recipe.name, recipe.options);
}
