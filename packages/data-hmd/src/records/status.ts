import { outcomes } from "@mort/core";
import type { Field } from "../table/sheet";
import { keyOf } from "../table/words";

const words = [
  [outcomes.died, /^(1|true|y|yes|d|died|dead|deaths?|deceased|decd|decede|verstorben|overleden)$/],
  [
    outcomes.inForce,
    /^(|0|false|n|no|na|a|alive|living|live|survived|active|inforce|current|inpayment|censored|pensioner|retired|retiree|annuitant|deferred|(terminated)?vested|disabled|suspended|dependa?e?nt|beneficiary|spouse|widow(er)?|survivor)$/,
  ],
  [
    outcomes.left,
    /^(w|left|leaver|exit(ed)?|withdr(ew|awn|awal)|surrender(ed)?|lapsed?|transfer(red)?(out)?|commut(ed|ation)|trivialcommutation|refund(ed)?|cancell?ed|expir(y|ed)|matur(ed|ity)|emigrated|lost(tofollowup)?|b(ought|uy)out)$/,
  ],
] as const;

/**
 * What a status says: one of core's `outcomes`, or undefined for a word that is not known, which might
 * mean a death. If the words for death are stated, no other means one.
 */
export function outcomeOf(status: Field, deathWords?: readonly string[]): number | undefined {
  const key = keyOf(status);
  const known = words.find(([, pattern]) => pattern.test(key))?.[0];
  if (!deathWords) return known;
  if (deathWords.some((word) => keyOf(word) === key)) return outcomes.died;
  return known === outcomes.left ? known : outcomes.inForce;
}
