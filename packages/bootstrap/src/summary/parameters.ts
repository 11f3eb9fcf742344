import { constraintFreeOrders, parameterVector, type Refits } from "@mort/fitting";
import { type Covariance, varianceOfSum } from "./large-sample";
import { columnReader, estimatedParameters, type Parameter, type Spread, spreadOf } from "./spread";

/** One parameter. `index` is its age, year or year of birth. */
export type ParameterSpread = { readonly term: string; readonly index: number } & Spread;

/** One backward difference of an effect, which ends at `index`. */
export type DifferenceSpread = ParameterSpread & { readonly order: number };

interface Context {
  readonly refits: Refits;
  readonly level: number;
  readonly covariance?: Covariance;
}

/** The coefficients of (1 - B)^order, from the latest value back. */
function differenceWeights(order: number): number[] {
  const weights = [1];
  for (let k = 1; k <= order; k++) weights.push((-weights[k - 1] * (order - k + 1)) / k);
  return weights;
}

function differenceSpread(
  { refits, level, covariance }: Context,
  own: Float64Array,
  columnAt: (position: number) => Float64Array,
  position: number,
  order: number,
): Spread {
  const weights = differenceWeights(order);
  const values = new Float64Array(refits.estimates.length);
  let estimate = 0;
  for (let k = 0; k <= order; k++) {
    const [weight, column] = [weights[k], columnAt(position - k)];
    for (let i = 0; i < values.length; i++) values[i] += weight * column[i];
    estimate += weight * own[position - k];
  }
  const positions = weights.map((_, k) => position - k);
  return spreadOf(
    estimate,
    values,
    level,
    covariance && { mean: estimate, variance: varianceOfSum(covariance, positions, weights) },
  );
}

export function parameterSpreads(context: Context): ParameterSpread[] {
  const columnAt = columnReader(context.refits.estimates);
  const own = parameterVector(context.refits.fit);
  return estimatedParameters(context.refits.fit).map(({ term, index, position }) => ({
    term,
    index,
    ...differenceSpread(context, own, columnAt, position, 0),
  }));
}

/** The differences that no choice of constraints can change, wherever the fit has all their values. */
export function differenceSpreads(context: Context): DifferenceSpread[] {
  const { fit } = context.refits;
  const columnAt = columnReader(context.refits.estimates);
  const own = parameterVector(fit);
  const orders = constraintFreeOrders(fit);
  return estimatedParameters(fit).flatMap(({ term, index, position }, i, parameters) => {
    const order = orders[term];
    if (order === null) return [];
    const first: Parameter | undefined = parameters[i - order];
    if (first?.term !== term || first.position !== position - order) return [];
    return [{ term, order, index, ...differenceSpread(context, own, columnAt, position, order) }];
  });
}
