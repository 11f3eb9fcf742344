import {
  ComputationError,
  deepFreeze,
  InputError,
  type MortalityData,
  mergeWarnings,
  selectData,
  type Warning,
} from "@mort/core";
import type { Model } from "@mort/models";
import { FEWEST_VALUES } from "../battery/battery";
import { requireModel, requireYears, summariseWarnings } from "../rolling/windows";
import { selectCells } from "../select";
import {
  type MortalityTests,
  mortalityTests,
  type PriceTests,
  priceTests,
  type StateTests,
  stateTests,
} from "./families";
import { checkResidualOptions, type ResidualSettings, type ResidualTestOptions } from "./options";
import { contractWarnings } from "./price";
import {
  reportWindow,
  testWindow,
  type WindowFits,
  type WindowReport,
  type WindowResult,
} from "./window";

export interface ResidualTests {
  readonly kind: "residual-tests";
  /** The model's name. */
  readonly model: string;
  /** The population's name. */
  readonly label: string;
  readonly window: number;
  readonly significance: number;
  readonly adjusted: boolean;
  /** The years under test. */
  readonly years: readonly number[];
  readonly mortality: MortalityTests;
  readonly states: StateTests;
  /** Null without a price function, or with too few residuals. */
  readonly price: PriceTests | null;
  /** Along `years`. */
  readonly windows: readonly WindowReport[];
  readonly warnings: readonly Warning[];
}

function tooFewResiduals(name: string, windows: readonly WindowResult[], window: number): never {
  const failed = windows.find(({ report, mortality }) => !report.converged || !mortality);
  if (failed) {
    const causes = failed.report.warnings.map(({ message }) => message).join(" ");
    throw new ComputationError(
      "no-usable-window",
      `Model ${name} fails in too many windows to be tested. In ${failed.report.year}: ${causes}`,
    );
  }
  throw new InputError(
    "too-few-values",
    `The tests need at least ${FEWEST_VALUES} residuals, from cells that have weight in the years ` +
      `after the first ${window}. Use more ages or years.`,
  );
}

function untestedWarnings(
  model: Model,
  tested: readonly string[],
  settings: ResidualSettings,
): Warning[] {
  const states = model.terms.filter(({ axis, mayVanish }) => axis !== "age" && !mayVanish);
  const expected = [...states.map(({ name }) => name), ...(settings.price ? ["price"] : [])];
  const untested = expected.filter((name) => !tested.includes(name));
  const message =
    `Model ${model.name} has fewer than ${FEWEST_VALUES} residuals for ${untested.join(", ")}, too few to ` +
    `test. Each year under test gives at most one, so they need at least ${settings.window + FEWEST_VALUES} years of data.`;
  return untested.length > 0 ? [{ code: "too-few-residuals", message }] : [];
}

/** The selected data, and the options with their defaults. */
interface ResidualPlan {
  readonly data: MortalityData;
  readonly settings: ResidualSettings;
}

export function planResidualTests(
  model: Model,
  data: MortalityData,
  options: ResidualTestOptions,
): ResidualPlan {
  requireModel(model);
  const settings = checkResidualOptions(model, options);
  const { window } = settings;
  const selected = selectCells(data, options).data;
  requireYears(
    selected,
    window,
    1,
    `The states and the price need ${window + FEWEST_VALUES}. Use more years or a shorter window.`,
  );
  return { data: selected, settings };
}

/** Tests the residuals of all the windows. `running` are warnings about how those were computed. */
export function residualTestsOf(
  model: Model,
  { data: selected, settings }: ResidualPlan,
  fits: readonly WindowFits[],
  running: readonly Warning[] = [],
): ResidualTests {
  const { window, significance, adjust } = settings;
  const windows = fits.map((own, i) => reportWindow(own, fits[i - 1]));
  const grid = selectData(selected, {
    years: [selected.years[window], selected.years[selected.years.length - 1]],
  });
  const mortality =
    mortalityTests(grid, windows, significance) ?? tooFewResiduals(model.name, windows, window);
  const states = stateTests(model, windows, significance);
  const price = priceTests(windows, significance);
  const tested = [...states.effects, ...(price ? [price] : [])].map(({ name }) => name);
  const reports = windows.map(({ report }) => report);
  return deepFreeze({
    kind: "residual-tests",
    model: model.name,
    label: selected.label,
    window,
    significance,
    adjusted: adjust,
    years: grid.years,
    mortality,
    states,
    price,
    windows: reports,
    warnings: mergeWarnings(
      selected.warnings,
      summariseWarnings(`Model ${model.name}`, reports, selected),
      untestedWarnings(model, tested, settings),
      typeof settings.price === "object" ? contractWarnings(settings.price, grid) : [],
      running,
    ),
  });
}

/**
 * The goodness-of-fit tests of Dowd et al. (2010), for any model. Each year is tested against the
 * window before it, through three kinds of residual that should be independent and standard normal:
 * of its death rates, of the period and cohort effects, and of a price.
 *
 * A window that does not converge is reported and left out. One whose parameters jump is reported
 * and kept, since leaving it out would flatter an unstable model.
 *
 * @example
 * const tests = residualTests(m7(), data, {
 *   ages: [64, 89],
 *   price: { contract: annuity({ age: 65, term: 25 }), interest: 0.04 },
 * });
 * tests.states.failures.rate;
 */
export function residualTests(
  model: Model,
  data: MortalityData,
  options: ResidualTestOptions = {},
): ResidualTests {
  const plan = planResidualTests(model, data, options);
  const years = plan.data.years.slice(plan.settings.window);
  const fits = years.map((year, i) => {
    const own = testWindow(model, plan.data, year, plan.settings);
    options.onProgress?.({ done: i + 1, total: years.length });
    return own;
  });
  return residualTestsOf(model, plan, fits);
}
