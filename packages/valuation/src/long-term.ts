import type { MemberSex, SourcesBySex } from "@mort/annuities";
import { forecast } from "@mort/forecast";
import { longTermShare } from "@mort/gaussian-process";
import type { MortalitySource } from "@mort/life-tables";
import { onTrend, trendOf } from "./trend";

/**
 * The `withLongTermRate` option of `sensitivities`, for rates whose trend is a gp forecast. The change is
 * made in full to age 85, and falls to nothing at 110, as a single long-term rate does.
 *
 * @example
 * await sensitivities(members, sources, { interest: 0.04, withLongTermRate: longTermRates(sources) });
 */
export function longTermRates(
  sources: SourcesBySex,
): (sex: MemberSex, change: number) => MortalitySource | null {
  return (sex, change) => {
    const trend = sources[sex] && trendOf(sources[sex]);
    const paces = trend?.forecast.longRunPace?.byAge;
    if (!trend || !paces) return null;
    const set = trend.forecast.plan.options.longTermRate ?? { change: 0 };
    // Setting a rate where none was set would also cut short the present pace.
    const longTermRate =
      typeof set === "object" && "change" in set
        ? { change: set.change + change }
        : paces.map(({ age, estimate }) => ({ age, rate: estimate + change * longTermShare(age) }));
    const horizon = trend.forecast.years.length;
    return onTrend(trend.layers, forecast(trend.forecast, { longTermRate, horizon, force: true }));
  };
}
