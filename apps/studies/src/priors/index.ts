import { type GpPrior, gpDefaultPrior } from "@mort/gaussian-process";
import type { Population } from "../panel";
import type { Context, Section } from "../study";
import { type Derivation, maximise, type Stage } from "./maximise";
import { names } from "./numbers";
import { aheadStage, eraStage, longHistories, panelStages, youngStage } from "./stages";

/** The last year that the cautious prior's broad pace may see. */
export const EARLY_YEAR = 1989;

export interface Priors extends Derivation {
  /** With the broad pace from the plain marginal likelihood. */
  readonly plain: GpPrior;
  /** With the broad pace from the early years alone. */
  readonly early: GpPrior;
}

/** Derives the prior. The search starts from the one in use, and so is short while that is right. */
export async function derivePriors(
  context: Context,
  panel: readonly Population[],
): Promise<Priors> {
  const [adults, pairs] = panelStages(panel);
  const histories = await longHistories(context);
  const search = (stages: readonly Stage[], start: GpPrior): Derivation => {
    const ends = ({ samples, ...rest }: Stage): Stage => ({
      ...rest,
      samples: [samples[0], ...samples.slice(-1)],
    });
    return context.quick ? maximise(stages.map(ends), start, 1) : maximise(stages, start, 4);
  };
  const stages = [
    adults,
    eraStage(histories),
    aheadStage(adults, histories),
    pairs,
    await youngStage(context),
  ];
  const derived = search(stages, gpDefaultPrior);
  return {
    ...derived,
    plain: search([{ ...adults, names: names.ahead, spreads: [] }], derived.prior).prior,
    // It runs to the very maximum, so that nothing is kept from a start that saw the later years.
    early: search(
      [{ ...aheadStage(adults, histories, EARLY_YEAR), tolerance: 0.02 }],
      derived.prior,
    ).prior,
  };
}

export function priorSection(prior: GpPrior): Section {
  const words = (part: object): string =>
    Object.entries(part)
      .map(([name, value]) => `${name} ${value}`)
      .join(", ");
  return {
    heading: "The prior",
    table: {
      header: ["Part", "Values"],
      rows: Object.entries(prior).map(([name, part]) => [
        `\`${name}\``,
        typeof part === "number" ? part : words(part),
      ]),
    },
    note: "[The method](../methods/gaussian-process.md#the-prior) says what each number means, and which data it comes from.",
  };
}
