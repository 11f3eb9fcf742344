import { ageSpan, type MortalityData, type Range, selectData, yearSpan } from "@mort/core";
import { type Smr, smr } from "@mort/graduation";
import { type LikelihoodRatioRow, likelihoodRatioTest } from "@mort/hypothesis-tests";
import type { Model } from "@mort/models";
import { usableFit } from "./models";
import { type Scope, uncomparedYears } from "./scope";
import { after, attempt, type Step } from "./step";

/** A likelihood ratio test that some effects equal the reference's. */
export type EffectsTest = LikelihoodRatioRow & Pick<Smr, "warnings">;

/** The data against their reference. */
export interface ReferenceAnalysis extends Pick<MortalityData, "label" | "sex" | "source"> {
  readonly smr: Step<Smr>;
  readonly tests: readonly Step<EffectsTest>[];
}

function overlap([from, to]: Range, [otherFrom, otherTo]: Range): Range {
  return [Math.max(from, otherFrom), Math.min(to, otherTo)];
}

/** The two populations on the ages and years that they share. */
function commonCells(data: MortalityData, reference: MortalityData): MortalityData[] {
  const cells = { ages: ageSpan(data), years: overlap(yearSpan(data), yearSpan(reference)) };
  return [data, reference].map((one) => selectData(one, cells));
}

/** Actual over expected deaths in the years that the two share, but for those left out of either. */
function compareLevels(scope: Scope, reference: MortalityData, level: number): Smr {
  const [own, other] = commonCells(scope.data, reference);
  const left = uncomparedYears(scope);
  const skipYears = own.years.filter((year) => left.includes(year));
  return smr(own, { reference: other, level, skipYears });
}

/** Fits one model to both, and tests all its effects and then any cohort effect alone. */
function testEffects(scope: Scope, reference: MortalityData, model: Model): Step<EffectsTest>[] {
  const [own, other] = commonCells(scope.data, reference).map((data) =>
    usableFit(
      model,
      data,
      uncomparedYears(scope).filter((year) => data.years.includes(year)),
    ),
  );
  const hasCohort = own.effects.some(({ axis }) => axis === "cohort");
  return ["all", ...(hasCohort ? ["cohort"] : [])].map((on) =>
    attempt(() => {
      const { hypothesis, statistic, df, pValue, warnings } = likelihoodRatioTest(own, other, {
        on,
      });
      return { hypothesis, statistic, df, pValue, warnings };
    }),
  );
}

export function compareWithReference(
  scope: Scope,
  { label, sex, source }: MortalityData,
  aligned: Step<MortalityData>,
  model: Step<Model>,
  level: number,
): ReferenceAnalysis {
  const reference = aligned.result;
  const tests = reference && after(model, (chosen) => testEffects(scope, reference, chosen));
  return {
    label,
    ...(sex && { sex }),
    ...(source && { source }),
    smr: after(aligned, (other) => compareLevels(scope, other, level)),
    tests: tests?.reason ? [tests] : (tests?.result ?? []),
  };
}
