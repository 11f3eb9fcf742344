import { type Fit, loadFit, saveFit } from "@mort/fitting";

/** A fit as a saved document of its own, with its own version, to stand inside another. */
export function fitDocument(fitted: Fit): object {
  return JSON.parse(saveFit(fitted));
}

export function fitFromDocument(document: object): Fit {
  return loadFit(JSON.stringify(document));
}
