import {
  type MemberSex,
  type PortfolioOptions,
  type PortfolioValue,
  portfolioNeeds,
  type SchemeMember,
  type SourcesBySex,
  valueScheme,
} from "@mort/annuities";
import { dateOf, deepFreeze, InputError, limits, parseDay, type Sex } from "@mort/core";
import { assumptionRates, levelFor, ratingOf, type SchemeAssumption } from "@mort/experience";
import { type Forecast, type ForecastPlan, firstProjectedYear, forecast } from "@mort/forecast";
import { closingAge, type MortalitySource, shiftLongTermRate } from "@mort/life-tables";
import { longTermRates } from "@mort/valuation";
import { refuse } from "../analysis/options";
import { required } from "../analysis/step";
import { impersonal } from "./impersonal";
import {
  basisNames,
  checkRevalueOptions,
  given,
  type RevalueOptions,
  type ValuationBasis,
} from "./options";
import type { PreparedScheme } from "./prepare";

/** The rates of each sex's average member, and the forecasts behind them. */
export interface SchemeRates {
  readonly sources: SourcesBySex;
  readonly forecasts: ReadonlyMap<Sex, Forecast>;
}

export function requirePrepared(scheme: PreparedScheme): void {
  if (scheme?.kind === "prepared-scheme") return;
  throw new InputError("invalid-option", "Expected a scheme, from an awaited prepareScheme().");
}

export function assumptionOf({ experience }: PreparedScheme): SchemeAssumption {
  return experience.assumption as SchemeAssumption;
}

export function basisOf(scheme: PreparedScheme, changes: ValuationBasis): ValuationBasis {
  return { ...scheme.basis, ...given(changes, basisNames) };
}

export function valuationYear({ terms: { date } }: PreparedScheme): number | undefined {
  return date === undefined ? undefined : dateOf(parseDay("date", date)).year;
}

function noLongTermRate(): never {
  refuse(
    "The rates have no long-term rate to move. Give the table an improvement, or a reference.",
  );
}

/** Long enough for a child, whatever the date. The paths do not depend on how far they go. */
function trendOn(plan: ForecastPlan, basis: ValuationBasis, year = 0): Forecast {
  const wait = Math.max(year - firstProjectedYear(plan), 0);
  const horizon = Math.min(closingAge + wait + 1, limits.horizon);
  const paths = forecast(plan, { ...given(basis, ["paths", "seed", "longTermRate"]), horizon });
  if (!basis.longTermShift) return paths;
  const moved = longTermRates({ male: paths })("male", basis.longTermShift);
  return (moved as Forecast | null) ?? noLongTermRate();
}

export function ratesOf(
  scheme: PreparedScheme,
  sexes: readonly MemberSex[],
  basis: ValuationBasis,
  assumption = assumptionOf(scheme),
): SchemeRates {
  const { paths, seed, longTermRate, longTermShift } = basis;
  const year = valuationYear(scheme);
  const [made, forecasts] = [new Map<Sex, MortalitySource>(), new Map<Sex, Forecast>()];
  const make = (sex: Sex): MortalitySource => {
    const plan = scheme.trends[sex];
    if (plan) {
      forecasts.set(sex, trendOn(plan, basis, year));
      return assumptionRates(assumption, { sex, trend: forecasts.get(sex), paths, seed });
    }
    if (longTermRate !== undefined)
      refuse(
        "A long-term rate can be set only for a forecast. The table's improvement has its own.",
      );
    const rates = assumptionRates(assumption, { sex, paths, seed });
    return longTermShift
      ? (shiftLongTermRate(rates, longTermShift, year) ?? noLongTermRate())
      : rates;
  };
  const pairs = sexes.map((member) => {
    const { sex } = levelFor(assumption, member);
    made.set(sex, made.get(sex) ?? make(sex));
    return [member, made.get(sex)];
  });
  return { sources: Object.fromEntries(pairs), forecasts };
}

/** All that `valueScheme` and `sensitivities` take. */
export interface Valuation extends SchemeRates {
  readonly members: readonly SchemeMember[];
  readonly options: PortfolioOptions;
}

export function valuationOf(
  scheme: PreparedScheme,
  basis: ValuationBasis,
  assumption = assumptionOf(scheme),
): Valuation {
  const members = required(scheme.members);
  const options: PortfolioOptions = {
    ...scheme.terms,
    ...given(basis, ["seed"]),
    interest: basis.interest ?? 0.02,
    level: scheme.experience.level,
    ...(assumption.factors.length > 0 && { ratingOf: (member) => ratingOf(assumption, member) }),
  };
  const { sexes } = portfolioNeeds(members, options);
  return { members, options, ...ratesOf(scheme, sexes, basis, assumption) };
}

/** The value without any one member's. */
export async function totalValue(
  { members, sources, options }: Valuation,
  watch: Pick<Parameters<typeof valueScheme>[2], "onProgress" | "signal">,
): Promise<PortfolioValue> {
  const { memberValues, ...totals } = await valueScheme(members, sources, { ...options, ...watch });
  return deepFreeze({ ...totals, warnings: impersonal(totals.warnings) });
}

/** The value of a prepared scheme at another interest or long-term rate. It reads and fits nothing. */
export async function revalueScheme(
  scheme: PreparedScheme,
  options: RevalueOptions = {},
): Promise<PortfolioValue> {
  requirePrepared(scheme);
  checkRevalueOptions("revalueScheme", options);
  const { onProgress, signal } = options;
  return totalValue(valuationOf(scheme, basisOf(scheme, options)), {
    onProgress: onProgress && ((progress) => onProgress({ step: "Valuing", ...progress })),
    signal,
  });
}
