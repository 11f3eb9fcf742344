import type { Design } from "../compare/design";
import { poissonInterval } from "../compare/ratio";
import { type Law, parametersFor } from "./laws";
import type { Node } from "./nodes";

/** The crude and the fitted death rate in one year of age. The interval is that of the crude rate. */
export type CurvePoint = {
  readonly age: number;
  readonly deaths: number;
  readonly exposure: number;
  readonly crude: number;
  readonly lower: number;
  readonly upper: number;
  readonly fitted: number;
};

/** A fitted law against the deaths at each age, with the lives' own mixture of factors. */
export function curveOf(
  law: Law,
  estimates: readonly number[],
  design: Design,
  nodes: readonly Node[][],
  level: number,
): CurvePoint[] {
  const slopes = new Float64Array(law.parameters.length);
  const byAge: { deaths: number; exposure: number; expected: number }[] = [];
  design.classes.forEach(({ terms }, place) => {
    const own = parametersFor(law, estimates, terms);
    for (const { age, deaths, time } of nodes[place]) {
      byAge[Math.floor(age)] ??= { deaths: 0, exposure: 0, expected: 0 };
      const sums = byAge[Math.floor(age)];
      sums.deaths += deaths;
      sums.exposure += time;
      sums.expected += time * Math.exp(law.logForce(age, own, slopes));
    }
  });
  return byAge.flatMap(({ exposure, expected, ...sums }, age) => {
    if (exposure < 1e-6) return [];
    // The nodes' shares of a death add up to 1 only within rounding.
    const deaths = Math.abs(Number(sums.deaths.toFixed(6)));
    const [lower, upper] = poissonInterval(deaths, exposure, level);
    return {
      age,
      deaths,
      exposure,
      crude: deaths / exposure,
      lower,
      upper,
      fitted: expected / exposure,
    };
  });
}
