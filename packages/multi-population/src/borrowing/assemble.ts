import { deepFreeze } from "@mort/core";
import { shiftedSurface } from "../shifted-paths";
import { fittedGap, type GapEstimate } from "./fitted-gap";
import { referenceRate } from "./overlap";
import type { BorrowedFit } from "./types";

/** The parts of a borrowed fit from which all the rest follows. */
export type BorrowedParts = GapEstimate & Pick<BorrowedFit, "candidates" | "warnings">;

export function assembleBorrowed(parts: BorrowedParts): BorrowedFit {
  const { version, reference, gap, centre, candidates, warnings } = parts;
  const { data, likelihood, weights, logLik, deviance, nParameters, nObservations, aic, bic } = gap;
  const grid = { ...reference.data, years: data.years, yearWidths: data.yearWidths };
  return deepFreeze({
    kind: "borrowed-fit",
    model: { name: `${reference.model.name} borrowed (${version})` },
    version,
    reference,
    gap,
    centre,
    candidates,
    data,
    rates: shiftedSurface(
      reference.model.link,
      grid,
      (cell) => referenceRate(reference, cell),
      fittedGap(parts),
    ),
    likelihood,
    weights,
    logLik,
    deviance,
    nParameters,
    nObservations,
    aic,
    bic,
    converged: true,
    warnings,
  });
}
