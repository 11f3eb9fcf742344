import {
  checkChoice,
  createSurface,
  ensureWhole,
  InputError,
  mortalityData,
  openDocument,
} from "@mort/core";
import type { RegressionFit } from "@mort/fitting";
import { fitDocument, fitFromDocument } from "../nested-fit";
import { assembleBorrowed, type BorrowedParts } from "./assemble";
import { gapFitter } from "./fit-gap";
import { type BorrowedFit, borrowVersions } from "./types";

const FORMAT = { name: "mort-borrowed-fit", version: 1 };

type Saved = Omit<BorrowedParts, "reference" | "gap"> & {
  readonly reference: object;
  readonly gap: RegressionFit | { readonly kind?: undefined };
};

/** A borrowed fit as JSON text, with its data and its reference's fit. @internal */
export function saveBorrowed(borrowed: BorrowedFit): string {
  if (borrowed?.kind !== "borrowed-fit")
    throw new InputError("not-a-fit", "Expected a borrowed fit, from borrow().");
  const { version, centre, candidates, warnings, reference, gap } = borrowed;
  const fit: Saved = {
    version,
    centre,
    candidates,
    warnings,
    reference: fitDocument(reference),
    gap: gap.kind === "fit" ? fitDocument(gap) : gap,
  };
  return JSON.stringify({ format: FORMAT.name, version: FORMAT.version, fit });
}

/** Fitting the few coefficients again checks every number that they rest on. */
function checkCoefficients(
  saved: RegressionFit,
  { version, centre, reference }: Omit<BorrowedParts, "gap">,
): RegressionFit {
  const data = mortalityData(saved.data);
  const weights = createSurface("weight", data, saved.weights);
  const again = gapFitter(data, reference, { weights }, centre).fit(version);
  const numbers = ({
    estimates,
    covariance,
    logLik,
    deviance,
    aic,
    bic,
  }: RegressionFit): number[] => [...estimates, ...covariance.flat(), logLik, deviance, aic, bic];
  const found = numbers(saved);
  ensureWhole(
    again.kind === "regression" &&
      numbers(again).every(
        (value, i) => Math.abs(value - found[i]) <= 1e-7 + 1e-5 * Math.abs(value),
      ),
    "its data do not give the gap that was saved",
  );
  return { ...saved, data };
}

/** Reads the text of `saveBorrowed` back into the same fit. @internal */
export function loadBorrowed(text: string): BorrowedFit {
  return openDocument(text, FORMAT, ({ fit }: { fit: Saved }) => {
    checkChoice("version", fit.version, borrowVersions);
    ensureWhole([fit.candidates, fit.warnings].every(Array.isArray), "a part of it is missing");
    const parts = { ...fit, reference: fitFromDocument(fit.reference) };
    const gap =
      fit.gap.kind === "regression" ? checkCoefficients(fit.gap, parts) : fitFromDocument(fit.gap);
    return assembleBorrowed({ ...parts, gap });
  });
}
