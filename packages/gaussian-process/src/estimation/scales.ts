import { dot } from "@mort/core";
import { clamp } from "../model/age-basis";
import type { Design } from "../model/design";
import { scaleNames, tailDegrees } from "../model/prior";
import { filter } from "../state-space/filter";
import { type Estimates, systemOf } from "./estimates";
import type { Posterior } from "./posterior";
import { invert, nudge, scoreOf } from "./scoring";

const greatestStretch = 4;

/** The precision of the normal that touches a t prior at this value. It weakens far out. */
export function priorPrecision(logScale: number, spread: number): number {
  return (tailDegrees + 1) / (tailDegrees * spread ** 2 + logScale ** 2);
}

/** Fisher scoring for some of the log scales, towards the mode of their marginal posterior. */
export class ScaleSearch {
  /** Whether the last step promised next to nothing. */
  isDone: boolean;
  private steps = 0;
  private readonly lastSteps: number[];
  /** Each scale's last step as scoring asked for it, before it was stretched or cut short. */
  private readonly lastAsked: number[];
  private readonly longest: number[];

  constructor(
    private readonly design: Design,
    private readonly free: readonly number[],
  ) {
    this.isDone = free.length === 0;
    this.lastSteps = free.map(() => 0);
    this.lastAsked = free.map(() => 0);
    this.longest = free.map(() => 1);
  }

  step(
    estimates: Estimates,
    posterior: Posterior,
  ): Pick<Estimates, "logScales" | "scaleCovariance"> {
    const { design, free, lastSteps, lastAsked, longest } = this;
    const logScales = [...estimates.logScales];
    this.steps++;
    const nudged = free.map((scale) => {
      const moved = { ...estimates, logScales: logScales.with(scale, logScales[scale] + nudge) };
      return filter(systemOf(design, moved), posterior.observations);
    });
    const { gradient, information } = scoreOf(posterior.filtered, nudged);
    const withPriorVariance = information.map((row) => [...row]);
    free.forEach((scale, a) => {
      const spread = design.space.prior.spread[scaleNames[scale]];
      const precision = priorPrecision(logScales[scale], spread);
      gradient[a] -= precision * logScales[scale];
      information[a][a] += precision;
      // The curvature at a t's mode hides its tails. Where the data say nothing, its variance is left.
      withPriorVariance[a][a] += Math.min(
        precision,
        (tailDegrees - 2) / (tailDegrees * spread ** 2),
      );
    });
    const inverse = invert(information);
    const uncertainty = invert(withPriorVariance);
    const scaleCovariance = estimates.scaleCovariance.map((row) => [...row]);
    let promise = 0;
    free.forEach((scale, a) => {
      const asked = dot(inverse[a], gradient);
      // Where the model fits ill, the expected curvature is too great and scoring creeps. A secant does not.
      const secant = lastSteps[a] / (lastAsked[a] - asked);
      const isCreeping = this.steps > 2 && asked * lastSteps[a] > 0 && secant > 1;
      const wanted = isCreeping ? asked * Math.min(secant, greatestStretch) : asked;
      lastAsked[a] = asked;
      // A step that turns back has overshot, so the mode lies within the last one.
      if (wanted * lastSteps[a] < 0)
        longest[a] = Math.max(Math.abs(lastSteps[a]), longest[a] / 2) / 2;
      lastSteps[a] = clamp(wanted, -longest[a], longest[a]);
      logScales[scale] += lastSteps[a];
      promise += Math.abs(lastSteps[a] * gradient[a]);
      free.forEach((other, b) => {
        scaleCovariance[scale][other] = uncertainty[a][b];
      });
    });
    this.isDone = promise < 0.05;
    return { logScales, scaleCovariance };
  }
}
