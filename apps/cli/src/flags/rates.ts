import type { Sex } from "@mort/core";
import type { MortalitySource } from "@mort/life-tables";

export const sourceKinds = ["observed", "fitted", "projected", "table"] as const;

export type SourceKind = (typeof sourceKinds)[number];

/** Rates to tabulate or price on, with words that say what they are. */
export interface Rates {
  readonly source: MortalitySource;
  readonly description: string;
  /** In an assumption with rating factors, the factor on a member's force of mortality. */
  readonly rating?: (member: {
    sex?: Sex;
    pension?: number;
    factors?: Record<string, string | number | null | undefined>;
  }) => number;
  /** The members' columns that `rating` reads. */
  readonly factorColumns?: readonly string[];
}

/** What a command wants of the rates. */
export interface RateNeeds {
  /** `modelled` means fitted, and projected if the fitted years fall short. */
  readonly kind: SourceKind | "modelled";
  /** The last calendar year needed, given the first year after the data. */
  readonly lastYear: (next: number) => number;
  /** Whether only one calendar year is used, and which, if not the last. */
  readonly period?: { readonly year?: number };
}
