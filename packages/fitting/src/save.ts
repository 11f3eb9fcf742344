import { checkChoice, checkInteger, InputError, MortError, mortalityData } from "@mort/core";
import { effectIndex, type Tabulated } from "@mort/models";
import { assembleFit } from "./assemble";
import { parameterVector } from "./effects";
import { likelihoods } from "./likelihoods/families";
import type { Fit } from "./types";

const FORMAT = "mort-fit";
const VERSION = 1;

/** A fit as JSON text, with its data and its compiled model, so that loading needs nothing else. */
export function saveFit(fitted: Fit): string {
  if (fitted?.kind !== "fit")
    throw new InputError("not-a-fit", "Only a fitted model can be saved.");
  const { rates: _derived, ...fit } = fitted;
  return JSON.stringify({ format: FORMAT, version: VERSION, fit });
}

function ensure(holds: boolean, problem: string): void {
  if (!holds) throw new InputError("damaged-fit", problem);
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
  ensure(
    typeof model.name === "string" && typeof model.settings === "object",
    "its model has no name or settings",
  );
  ensure(!model.offset || isWhole(model.offset), "its offset is incomplete");
  const expected = model.terms.flatMap(({ name, axis, loading }) => {
    checkChoice("axis", axis, ["age", "period", "cohort"]);
    if (loading.by === "effect") return [`${loading.name} age`, `${name} ${axis}`];
    ensure(isWhole(loading), `the loading of ${name} is incomplete`);
    return [`${name} ${axis}`];
  });
  ensure(
    `${effects.map(({ name, axis }) => `${name} ${axis}`)}` === `${expected}`,
    "its effects are not its model's",
  );
  for (const { name, axis, index, values } of effects) {
    const whole =
      values.length === index.length &&
      values.every((value) => value === null || Number.isFinite(value));
    ensure(whole && `${index}` === `${effectIndex(axis, data)}`, `${name} is incomplete`);
  }
  for (const { effect, weights } of [...model.constraints, ...model.restrictions]) {
    const length = effects.find(({ name }) => name === effect)?.index.length;
    ensure(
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
  ensure(typeof saved.converged === "boolean", "it does not say whether it converged");
  ensure(
    saved.warnings.every(
      ({ code, message }) => typeof code === "string" && typeof message === "string",
    ),
    "its warnings are unreadable",
  );
  const isRow = (row: readonly number[]): boolean =>
    row.length === data.years.length &&
    row.every((weight) => Number.isFinite(weight) && weight >= 0);
  ensure(
    saved.weights.length === data.ages.length && saved.weights.every(isRow),
    "its weights are incomplete",
  );
  const fitted = assembleFit({ ...saved, data }, parameterVector(saved));
  // The measures of fit are worked out again, so they check every number that they rest on.
  const agrees = (measure: "logLik" | "deviance" | "bic"): boolean =>
    Math.abs(fitted[measure] - saved[measure]) <= 1e-9 * (1 + Math.abs(saved.logLik));
  ensure(
    agrees("logLik") && agrees("deviance") && agrees("bic"),
    "its parameters and data do not give the likelihood that was saved",
  );
  return fitted;
}

/** Reads the text of `saveFit`, or of `mort fit --out FILE.json`, back into the same fit. */
export function loadFit(text: string): Fit {
  let document: { format?: unknown; version?: unknown; fit: Fit } | null;
  try {
    document = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw new InputError("not-a-saved-fit", "This is not a saved fit: it is not complete JSON.", {
      cause,
    });
  }
  if (document?.format !== FORMAT) {
    throw new InputError(
      "not-a-saved-fit",
      "This is not a saved fit. Save one with saveFit() or mort fit --out FILE.json.",
    );
  }
  if (checkInteger("A saved fit's version", document.version, { min: 1 }) > VERSION) {
    throw new InputError(
      "newer-format",
      `This fit was saved in format version ${document.version}, and this release of mort reads up to version ${VERSION}. Upgrade mort to open it.`,
    );
  }
  try {
    return rebuild(document.fit);
  } catch (cause) {
    const problem =
      cause instanceof MortError ? cause.message.replace(/\.$/, "") : "a part of it is missing";
    throw new InputError(
      "damaged-fit",
      `The saved fit is damaged or was edited: ${problem}. Fit and save it again.`,
      { cause },
    );
  }
}
