import type { Distribution } from "./distribution";
import type { PortfolioValue, RiskPart } from "./portfolio-value";
import type { Price } from "./price";

/** One figure of a result. `probability` is set for quantiles. */
export type StatisticRow = {
  readonly statistic: string;
  readonly probability: number | null;
  readonly value: number;
};

function named(figures: Record<string, number>): StatisticRow[] {
  return Object.entries(figures).map(([statistic, value]) => ({
    statistic,
    probability: null,
    value,
  }));
}

function distributionRows(result: Distribution): StatisticRow[] {
  const { mean, sd, monteCarloError, level } = result;
  return [
    ...named({ mean, sd, monteCarloError }),
    { statistic: "lower", probability: Number(((1 - level) / 2).toFixed(12)), value: result.lower },
    { statistic: "upper", probability: Number(((1 + level) / 2).toFixed(12)), value: result.upper },
    { statistic: "oneIn200", probability: 0.995, value: result.oneIn200 },
    ...result.quantiles.map((quantile) => ({ statistic: "quantile", ...quantile })),
  ];
}

/** A price as tidy rows, one for each statistic. */
export function priceRows(result: Price): StatisticRow[] {
  const { central, mean } = result;
  if (result.paths === null) return named({ central, mean });
  return [...named({ central }), ...distributionRows(result)];
}

/** A portfolio's value as tidy rows. Its `groups`, `cashFlows` and `memberValues` are tidy rows too. */
export function portfolioRows(result: PortfolioValue): StatisticRow[] {
  const { members, pension, central, risk, duration } = result;
  return [
    ...named({ members, pension, central }),
    ...distributionRows(result),
    ...named({ trendSd: risk.trend.sd, trendShare: risk.trend.share }),
    ...named({ lifetimesSd: risk.lifetimes.sd, lifetimesShare: risk.lifetimes.share }),
    ...named(risk.level ? { levelSd: risk.level.sd, levelShare: risk.level.share } : {}),
    ...named(duration === null ? {} : { duration }),
    ...named({ spousesValue: result.spouses.value, ...result.notValued }),
  ];
}

/** One of a portfolio's three risks. The figures are null, with a note, if it was not measured. */
export type RiskRow = {
  readonly risk: "trend" | "level" | "lifetimes";
  readonly label: string;
  readonly sd: number | null;
  readonly share: number | null;
  readonly note: string | null;
};

/** A portfolio's three risks as tidy rows. */
export function riskRows({ risk }: PortfolioValue): RiskRow[] {
  const hasTrend = risk.trend.variance > 0;
  const row = (name: RiskRow["risk"], label: string, part: RiskPart | null, why = ""): RiskRow => ({
    risk: name,
    label,
    sd: part?.sd ?? null,
    share: part?.share ?? null,
    note: part ? null : why,
  });
  const noLevel = hasTrend
    ? "any that the rates allow for is counted in their trend"
    : "the rates are taken to be right";
  return [
    row("trend", "Shared trend", hasTrend ? risk.trend : null, "the rates have no simulated trend"),
    row("level", "Error in the level", risk.level, noLevel),
    row("lifetimes", "Individual lifetimes", risk.lifetimes),
  ];
}
