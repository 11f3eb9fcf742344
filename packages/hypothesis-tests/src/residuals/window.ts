import { type MortalityData, MortError, type Warning } from "@mort/core";
import type { Fit } from "@mort/fitting";
import type { Model } from "@mort/models";
import { simulate } from "@mort/projection";
import { jumpWarnings, shiftBetween } from "../rolling/jump";
import { attempt, fitWindow } from "../rolling/windows";
import { cohortResiduals } from "./cohort-states";
import { identifiedAs } from "./identification";
import { lastYearResiduals, type YearResiduals } from "./mortality";
import type { ResidualSettings } from "./options";
import { periodResiduals, type StateResidual } from "./period-states";
import { type PriceForecast, priceForecast, priceFunction } from "./price";

/** How the fits went for one year under test. */
export interface WindowReport {
  /** The year under test. */
  readonly year: number;
  /** Whether both fits converged: the one without that year, and the one with it. */
  readonly converged: boolean;
  /** The most that a term of the predictor moved as a year came or went; null if that is unknown. */
  readonly shift: number | null;
  /** Whether that is more than one year of data explains. */
  readonly jumped: boolean;
  readonly warnings: readonly Warning[];
}

/** All that one window gives. Whatever rests on a fit that did not converge is absent. */
export interface WindowResult {
  readonly report: WindowReport;
  readonly mortality?: YearResiduals;
  readonly states: readonly StateResidual[];
  readonly price?: PriceForecast;
}

/** A window on its own, before it is set beside the one before. */
export interface WindowFits extends Omit<WindowResult, "report"> {
  readonly year: number;
  /** The fits without the year under test and with it, where they converged. */
  readonly earlier?: Fit;
  readonly later?: Fit;
  readonly fitWarnings: readonly Warning[];
  readonly residualWarnings: readonly Warning[];
}

type Forecasts = Pick<WindowResult, "states" | "price"> & { readonly warnings: readonly Warning[] };

function vanishingWarnings({ model }: Fit): Warning[] {
  const names = model.terms.filter(({ mayVanish }) => mayVanish).map(({ name }) => name);
  const message =
    `There are no state residuals for ${names.join(", ")}, which exist only in some years. The other ` +
    "period effects change their meaning as those come and go, so rely on the mortality and price residuals.";
  return names.length > 0 ? [{ code: "vanishing-states", message }] : [];
}

/** A projection's advice on noise is to change its process, which these tests cannot do. */
function forTesting(warning: Warning): Warning {
  const message =
    "Much of the period effects' movement is sampling noise, so their lag-one tests, and the " +
    "price's, can fail even if the model is right.";
  return warning.code === "sampling-noise" ? { ...warning, message } : warning;
}

function forecasts(earlier: Fit, later: Fit, settings: ResidualSettings): Forecasts {
  const { price, adjust, paths, seed, cohortOrder, trimCohorts } = settings;
  if (later.weights.every((row) => row[row.length - 1] === 0)) return { states: [], warnings: [] };
  const states = periodResiduals(earlier, later, adjust);
  const warnings = vanishingWarnings(earlier);
  const hasCohort = earlier.model.terms.some(({ axis }) => axis === "cohort");
  if (!price && !hasCohort) return { states, warnings };
  const simulation = attempt(() =>
    simulate(earlier, { horizon: 1, paths, seed, ...(hasCohort && { cohortOrder, trimCohorts }) }),
  );
  if (simulation instanceof MortError) {
    return { states, warnings: [...warnings, failure(simulation, "cohort or price residuals")] };
  }
  states.push(...cohortResiduals(earlier, later, simulation.cohort, settings));
  warnings.push(...simulation.warnings.map(forTesting));
  const forecast = price && priceForecast(priceFunction(price), simulation, later, adjust);
  if (typeof forecast !== "string") return { states, price: forecast, warnings };
  const message = `The price has no residual, because ${forecast}.`;
  return { states, warnings: [...warnings, { code: "no-price-residual", message }] };
}

function failure(error: MortError, lost: string): Warning {
  return { code: error.code, message: `${error.message} Such a window gives no ${lost}.` };
}

function fitWarnings(fitted: Fit): Warning[] {
  const lost = "The residuals that need this fit are left out.";
  return fitted.warnings.map(({ code, message }) => ({
    code,
    message:
      code === "not-converged" || code === "no-finite-maximum" ? `${message} ${lost}` : message,
  }));
}

/** Fits the window before a year, and then with that year, and finds the year's residuals. */
export function testWindow(
  model: Model,
  data: MortalityData,
  year: number,
  settings: ResidualSettings,
): WindowFits {
  const first = year - settings.window;
  const fits = attempt(() => {
    const without = fitWindow(model, data, [first, year - 1], settings);
    return [without, fitWindow(identifiedAs(without, model), data, [first, year], settings)];
  });
  if (fits instanceof MortError) {
    return { year, states: [], fitWarnings: [failure(fits, "residuals")], residualWarnings: [] };
  }
  const [earlier, later] = fits;
  const converged = earlier.converged && later.converged;
  const mortality = later.converged
    ? attempt(() => lastYearResiduals(later, settings.adjust))
    : undefined;
  const found = converged ? attempt(() => forecasts(earlier, later, settings)) : undefined;
  const sound = found instanceof MortError ? undefined : found;
  return {
    year,
    earlier: earlier.converged ? earlier : undefined,
    later: later.converged ? later : undefined,
    mortality: mortality instanceof MortError ? undefined : mortality,
    states: sound?.states ?? [],
    price: sound?.price,
    fitWarnings: fits.flatMap(fitWarnings),
    residualWarnings: [
      ...(mortality instanceof MortError ? [failure(mortality, "mortality residuals")] : []),
      ...(found instanceof MortError ? [failure(found, "state or price residuals")] : []),
      ...(sound?.warnings ?? []),
    ],
  };
}

/** Adds how far the parameters moved, as the year came and since the window before. */
export function reportWindow(own: WindowFits, previous?: WindowFits): WindowResult {
  const { year, earlier, later, mortality, states, price } = own;
  const shifts = [previous?.later, later].flatMap((other) =>
    earlier && other ? [shiftBetween(earlier, other, other === later)] : [],
  );
  const jumped = shifts.some((shift) => shift.jumped);
  const shift = shifts.length > 0 ? Math.max(...shifts.map(({ size }) => size)) : null;
  const all = [
    ...own.fitWarnings,
    ...jumpWarnings(jumped, "Those windows' residuals are kept, and count against the model."),
    ...own.residualWarnings,
  ];
  const warnings = all.filter(({ code }, i) => all.findIndex((one) => one.code === code) === i);
  const converged = Boolean(earlier && later);
  return { report: { year, converged, shift, jumped, warnings }, mortality, states, price };
}
