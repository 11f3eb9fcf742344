import { checkChoice, InputError } from "@mort/core";
import { families, type Likelihood } from "./likelihoods/families";
import { type Design, valuesOf } from "./solver/design";
import { Problem } from "./solver/problem";
import type { Fit, Hold } from "./types";

/** The effects that a fit held, in the form that holds them again. */
export function heldEffects(fitted: Fit): Hold {
  return Object.fromEntries(
    fitted.effects.filter(({ held }) => held).map((effect) => [effect.name, effect]),
  );
}

/** The held values as a parameter vector: NaN where none is given, and for the free effects. */
export function heldValues(design: Design, hold: Hold): Float64Array {
  const names = design.factors.map(({ name }) => name);
  const parameters = new Float64Array(design.size).fill(Number.NaN);
  for (const [name, source] of Object.entries(hold)) {
    const factor = design.factors[names.indexOf(checkChoice("A held effect", name, names))];
    if (
      typeof source !== "function" &&
      !(Array.isArray(source?.index) && Array.isArray(source.values))
    ) {
      throw new InputError(
        "invalid-option",
        `To hold ${name}, give an effect with index and values, or a function of the index.`,
      );
    }
    const values = factor.index.map((index) =>
      typeof source === "function" ? source(index) : source.values[source.index.indexOf(index)],
    );
    valuesOf(factor, parameters).set(
      values.map((value) =>
        typeof value === "number" && Number.isFinite(value) ? value : Number.NaN,
      ),
    );
    const lacking = factor.parameter.find((parameter) => Number.isNaN(parameters[parameter]));
    if (lacking !== undefined && !factor.mayVanish) {
      throw new InputError(
        "held-value-missing",
        `The values that hold ${name} have none for ${factor.index[lacking - factor.start]}, which ` +
          "the cells being fitted need. Supply one, or leave those cells out.",
      );
    }
  }
  return parameters;
}

/** A problem whose held effects stand at their values, and whose free ones at 0. */
export function problemHolding(design: Design, likelihood: Likelihood, hold: Hold): Problem {
  const free = design.factors.filter(({ name }) => !Object.hasOwn(hold, name));
  const problem = new Problem(design, families[likelihood], free);
  problem.parameters.set(heldValues(design, hold).map((value) => value || 0));
  return problem;
}
