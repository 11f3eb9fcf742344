import { createTrace, filter } from "../state-space/filter";
import { smooth } from "../state-space/smoother";
import { observationsOf, systemOf } from "./estimates";
/** One pass of the filter and the smoother. An earlier pass's trace may be given, to be overwritten. */
export function posteriorOf(design, estimates, room) {
  const system = systemOf(design, estimates);
  const observations = observationsOf(design, estimates);
  const trace = room ?? createTrace(system);
  const filtered = filter(system, observations, trace);
  return { system, observations, filtered, trace, states: smooth(system, filtered, trace) };
}
