import { dot } from "@mort/core";
import { clamp } from "../model/age-basis";
import { scaleNames, tailDegrees } from "../model/prior";
import { filter } from "../state-space/filter";
import { systemOf } from "./estimates";
import { invert, nudge, scoreOf } from "./scoring";
/** The precision of the normal that touches a t prior at this value. It weakens far out. */
export function priorPrecision(logScale, spread) {
  return (tailDegrees + 1) / (tailDegrees * spread ** 2 + logScale ** 2);
}
/** Fisher scoring for some of the log scales, towards the mode of their marginal posterior. */
export class ScaleSearch {
  design;
  free;
  /** Whether the last step promised next to nothing. */
  isDone;
  lastSteps;
  longest;
  constructor(design, free) {
    this.design = design;
    this.free = free;
    this.isDone = free.length === 0;
    this.lastSteps = free.map(() => 0);
    this.longest = free.map(() => 1);
  }
  step(estimates, posterior) {
    const { design, free, lastSteps, longest } = this;
    const logScales = [...estimates.logScales];
    const nudged = free.map((scale) => {
      const moved = { ...estimates, logScales: logScales.with(scale, logScales[scale] + nudge) };
      return filter(systemOf(design, moved), posterior.observations);
    });
    const { gradient, information } = scoreOf(posterior.filtered, nudged);
    free.forEach((scale, a) => {
      const precision = priorPrecision(
        logScales[scale],
        design.space.prior.spread[scaleNames[scale]],
      );
      gradient[a] -= precision * logScales[scale];
      information[a][a] += precision;
    });
    const inverse = invert(information);
    const scaleCovariance = estimates.scaleCovariance.map((row) => [...row]);
    let promise = 0;
    free.forEach((scale, a) => {
      const wanted = dot(inverse[a], gradient);
      // A step that turns back has overshot, so the mode lies within the last one.
      if (wanted * lastSteps[a] < 0)
        longest[a] = Math.max(Math.abs(lastSteps[a]), longest[a] / 2) / 2;
      lastSteps[a] = clamp(wanted, -longest[a], longest[a]);
      logScales[scale] += lastSteps[a];
      promise += Math.abs(lastSteps[a] * gradient[a]);
      free.forEach((other, b) => {
        scaleCovariance[scale][other] = inverse[a][b];
      });
    });
    this.isDone = promise < 0.05;
    return { logScales, scaleCovariance };
  }
}
