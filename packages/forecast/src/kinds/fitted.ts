import { InputError } from "@mort/core";
import type { Fit } from "@mort/fitting";
import type { GpFit } from "@mort/gaussian-process";
import {
  type BorrowedFit,
  type LiLeeFit,
  type LiLeeMember,
  liLeeMember,
} from "@mort/multi-population";
import { borrowed } from "./borrowed";
import { classical } from "./classical";
import { gp } from "./gp";
import type { Kind } from "./kind";
import { liLee } from "./li-lee";

/** Any model, fitted to one population. */
export type Fitted = GpFit | Fit | BorrowedFit | LiLeeMember;

/** Picks one population of a Li-Lee fit. */
export interface PopulationOption {
  /** For a Li-Lee fit: the name, label, sex or position of the population that is meant. */
  readonly population?: string | number;
}

export const kinds: Readonly<Record<Fitted["kind"], Kind<Fitted, Fitted | LiLeeFit>>> = {
  "gp-fit": gp,
  fit: classical,
  "borrowed-fit": borrowed,
  "li-lee-member": liLee,
};

export function kindOf({ kind }: Fitted): Kind<Fitted, Fitted | LiLeeFit> {
  return kinds[kind];
}

/** The fit of one population, or a clear refusal of anything else. */
export function singleFit(source: Fitted | LiLeeFit, population?: string | number): Fitted {
  if (source?.kind === "li-lee") return liLeeMember(source, population);
  if (!Object.hasOwn(kinds, source?.kind)) {
    throw new InputError(
      "not-a-fit",
      "Expected a fit or a forecast, such as forecast(), fit(), borrow() or load() gives.",
    );
  }
  if (population === undefined) return source;
  if (source.kind === "li-lee-member") return liLeeMember(source.group, population);
  throw new InputError(
    "invalid-option",
    "Only a Li-Lee fit has several populations to choose from.",
  );
}
