import type { Design } from "../model/design";
import { createTrace, type Filtered, filter, type Trace } from "../state-space/filter";
import { smooth } from "../state-space/smoother";
import type { Observations, System } from "../state-space/system";
import { type Estimates, observationsOf, systemOf } from "./estimates";

/** The state given the data and the estimates. */
export interface Posterior {
  readonly system: System;
  readonly observations: Observations;
  readonly filtered: Filtered;
  readonly trace: Trace;
  /** The posterior mean in each year. */
  readonly states: readonly Float64Array[];
}

/** One pass of the filter and the smoother. An earlier pass's trace may be given, to be overwritten. */
export function posteriorOf(design: Design, estimates: Estimates, room?: Trace): Posterior {
  const system = systemOf(design, estimates);
  const observations = observationsOf(design, estimates);
  const trace = room ?? createTrace(system);
  const filtered = filter(system, observations, trace);
  return { system, observations, filtered, trace, states: smooth(system, filtered, trace) };
}
