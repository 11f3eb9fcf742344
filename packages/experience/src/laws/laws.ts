/**
 * A law of mortality, as a function of age and its parameters. The first is the level, to which rating
 * factors are added.
 */
export interface Law {
  readonly formula: string;
  readonly parameters: readonly string[];
  /** Parameters to search from, given the level and slope of log μ at the `pivotAge`. */
  starts(level: number, slope: number): number[][];
  /** The log of the force at an exact age. It writes the derivatives by each parameter to `slopes`. */
  logForce(age: number, parameters: ArrayLike<number>, slopes: Float64Array): number;
  /** Whether the first two are a level at the `pivotAge` and a slope a decade, to be given as α and β. */
  readonly isPivoted: boolean;
}

/** The search works on a level at this age and a slope a decade, which are nearly uncorrelated. */
export const pivotAge = 80;
export const decade = 10;

/** The four laws that are cases of (e^ε + e^η) / (1 + e^(η + ρ)), with η = α + β x. */
function logistic(formula: string, hasConstant: boolean, bend: "none" | "to-one" | "free"): Law {
  return {
    formula,
    parameters: [
      "alpha",
      "beta",
      ...(hasConstant ? ["epsilon"] : []),
      ...(bend === "free" ? ["rho"] : []),
    ],
    isPivoted: true,
    starts: (level, slope) =>
      (hasConstant ? [3, 6] : [0]).map((below) => [
        ...[level, decade * slope],
        ...(hasConstant ? [level - below] : []),
        ...(bend === "free" ? [0] : []),
      ]),
    logForce(age, parameters, slopes) {
      const decades = (age - pivotAge) / decade;
      const ageing = Math.exp(parameters[0] + parameters[1] * decades);
      const constant = hasConstant ? Math.exp(parameters[2]) : 0;
      const damping =
        bend === "none" ? 0 : ageing * (bend === "free" ? Math.exp(parameters[3]) : 1);
      const damped = damping / (1 + damping);
      slopes[0] = ageing / (constant + ageing) - damped;
      slopes[1] = slopes[0] * decades;
      if (hasConstant) slopes[2] = constant / (constant + ageing);
      if (bend === "free") slopes[3] = -damped;
      return Math.log((constant + ageing) / (1 + damping));
    },
  };
}

const [youngest, oldest] = [50, 110];

/** A cubic between two ages, level beyond them, in which factors fade with age. */
const hermite: Law = {
  formula: `log μ = α h00(t) + m0 h10(t) + ω h01(t), with t from 0 at age ${youngest} to 1 at ${oldest}`,
  parameters: ["alpha", "m0", "omega"],
  isPivoted: false,
  starts: (level, slope) => [
    [level + slope * (youngest - pivotAge), 0, level + slope * (oldest - pivotAge)],
  ],
  logForce(age, parameters, slopes) {
    const t = Math.min(Math.max((age - youngest) / (oldest - youngest), 0), 1);
    slopes[0] = (1 + 2 * t) * (1 - t) ** 2;
    slopes[1] = t * (1 - t) ** 2;
    slopes[2] = t * t * (3 - 2 * t);
    return parameters[0] * slopes[0] + parameters[1] * slopes[1] + parameters[2] * slopes[2];
  },
};

export const laws = {
  gompertz: logistic("μ = exp(α + β x)", false, "none"),
  makeham: logistic("μ = exp(ε) + exp(α + β x)", true, "none"),
  perks: logistic("μ = exp(α + β x) / (1 + exp(α + β x))", false, "to-one"),
  "makeham-beard": logistic("μ = (exp(ε) + exp(α + β x)) / (1 + exp(α + ρ + β x))", true, "free"),
  hermite,
};

export type LawName = keyof typeof laws;
export const lawNames = Object.freeze(Object.keys(laws) as LawName[]);

/** A class's own parameters, from the law's followed by one for each term of the design. */
export function parametersFor(
  law: Law,
  estimates: readonly number[],
  terms: readonly number[],
): number[] {
  const own = estimates.slice(0, law.parameters.length);
  for (const term of terms) own[0] += estimates[own.length + term];
  return own;
}
