import {
  checkChoice,
  checkInteger,
  ensureWhole,
  InputError,
  mortalityData,
  openDocument,
} from "@mort/core";
import { effectIndex, type Tabulated } from "@mort/models";
import { assembleFit } from "./assemble";
import { parameterVector } from "./effects";
import { likelihoods } from "./likelihoods/families";
import type { Fit } from "./types";

const FORMAT = { name: "mort-fit", version: 1 };

/** A fit as JSON text, with its data and its compiled model, so that loading needs nothing else. */
export function saveFit(fitted: Fit): string {
  if (fitted?.kind !== "fit")
    throw new InputError("not-a-fit", "Only a fitted model can be saved.");
  const { rates: _derived, ...fit } = fitted;
  return JSON.stringify({ format: FORMAT.name, version: FORMAT.version, fit });
}

function checkModel({ model, data, effects }: Fit): void {
  const numbers = (values: readonly unknown[], length: number): boolean =>
    values.length >= length && values.slice(0, length).every(Number.isFinite);
  const isWhole = (table: Tabulated): boolean =>
    table.by === "age"
      ? numbers(table.values, data.ages.length)
      : table.values.length === data.ages.length &&
        table.values.every((row) => numbers(row, data.years.length));
  checkChoice("link", model.link, ["log", "logit"]);
  ensureWhole(
    typeof model.name === "string" && typeof model.settings === "object",
    "its model has no name or settings",
  );
  ensureWhole(!model.offset || isWhole(model.offset), "its offset is incomplete");
  const expected = model.terms.flatMap(({ name, axis, loading }) => {
    checkChoice("axis", axis, ["age", "period", "cohort"]);
    if (loading.by === "effect") return [`${loading.name} age`, `${name} ${axis}`];
    ensureWhole(isWhole(loading), `the loading of ${name} is incomplete`);
    return [`${name} ${axis}`];
  });
  ensureWhole(
    `${effects.map(({ name, axis }) => `${name} ${axis}`)}` === `${expected}`,
    "its effects are not its model's",
  );
  for (const { name, axis, index, values } of effects) {
    const whole =
      values.length === index.length &&
      values.every((value) => value === null || Number.isFinite(value));
    ensureWhole(whole && `${index}` === `${effectIndex(axis, data)}`, `${name} is incomplete`);
  }
  for (const { effect, weights } of [...model.constraints, ...model.restrictions]) {
    const length = effects.find(({ name }) => name === effect)?.index.length;
    ensureWhole(
      weights.length === length && numbers(weights, length),
      `a constraint on ${effect} is incomplete`,
    );
  }
}

function rebuild(saved: Fit): Fit {
  const data = mortalityData(saved.data);
  checkChoice("likelihood", saved.likelihood, likelihoods);
  checkInteger("nParameters", saved.nParameters, { min: 0 });
  checkModel(saved);
  ensureWhole(typeof saved.converged === "boolean", "it does not say whether it converged");
  ensureWhole(
    saved.warnings.every(
      ({ code, message }) => typeof code === "string" && typeof message === "string",
    ),
    "its warnings are unreadable",
  );
  const isRow = (row: readonly number[]): boolean =>
    row.length === data.years.length &&
    row.every((weight) => Number.isFinite(weight) && weight >= 0);
  ensureWhole(
    saved.weights.length === data.ages.length && saved.weights.every(isRow),
    "its weights are incomplete",
  );
  const fitted = assembleFit({ ...saved, data }, parameterVector(saved));
  // The measures of fit are worked out again, so they check every number that they rest on.
  const agrees = (measure: "logLik" | "deviance" | "bic"): boolean =>
    Math.abs(fitted[measure] - saved[measure]) <= 1e-9 * (1 + Math.abs(saved.logLik));
  ensureWhole(
    agrees("logLik") && agrees("deviance") && agrees("bic"),
    "its parameters and data do not give the likelihood that was saved",
  );
  return fitted;
}

/** Reads the text of `saveFit`, or of `mort fit --out FILE.json`, back into the same fit. */
export function loadFit(text: string): Fit {
  return openDocument(text, FORMAT, ({ fit }: { fit: Fit }) => rebuild(fit));
}
