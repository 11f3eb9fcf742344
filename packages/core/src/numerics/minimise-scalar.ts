const GOLDEN = (3 - Math.sqrt(5)) / 2;

/**
 * A local minimum of a function of one number between two bounds, to within `tolerance`.
 * Brent's (1973) method: parabolic steps where they behave, golden sections otherwise.
 * @internal
 */
export function minimiseScalar(
  objective: (x: number) => number,
  [lowerBound, upperBound]: readonly [number, number],
  tolerance = 1e-8,
): { x: number; value: number } {
  let lower = lowerBound;
  let upper = upperBound;
  const start = lower + GOLDEN * (upper - lower);
  let best = { x: start, value: objective(start) };
  let second = best;
  let third = best;
  let step = 0;
  let earlierStep = 0;
  for (;;) {
    const smallest = 1e-9 * Math.abs(best.x) + tolerance / 2;
    if (!(Math.max(best.x - lower, upper - best.x) > 2 * smallest)) return best;
    const near = (best.x - second.x) * (best.value - third.value);
    const far = (best.x - third.x) * (best.value - second.value);
    const parabolic = ((best.x - second.x) * near - (best.x - third.x) * far) / (2 * (far - near));
    const inside =
      best.x + parabolic > lower + 2 * smallest && best.x + parabolic < upper - 2 * smallest;
    if (inside && Math.abs(parabolic) < Math.abs(earlierStep) / 2) {
      earlierStep = step;
      step = parabolic;
    } else {
      earlierStep = (best.x < (lower + upper) / 2 ? upper : lower) - best.x;
      step = GOLDEN * earlierStep;
    }
    const x = best.x + (step < 0 ? Math.min(step, -smallest) : Math.max(step, smallest));
    const trial = { x, value: objective(x) };
    if (trial.value <= best.value) {
      if (x < best.x) upper = best.x;
      else lower = best.x;
      [best, second, third] = [trial, best, second];
    } else {
      if (x < best.x) lower = x;
      else upper = x;
      if (trial.value <= second.value || second === best) [second, third] = [trial, second];
      else if (trial.value <= third.value || third === best || third === second) third = trial;
    }
  }
}
