import { deepFreeze, ensureWhole, InputError, mergeWarnings, openDocument } from "@mort/core";
import { fitDocument, fitFromDocument } from "../nested-fit";
import { type LiLeeFit, type LiLeePopulation, populationRates } from "./fit-li-lee";
import { type LiLeeMember, liLeeMember } from "./member";

const FORMAT = { name: "mort-li-lee", version: 1 };

interface Saved {
  readonly common: object;
  readonly populations: readonly (Omit<LiLeePopulation, "fit" | "rates"> & {
    readonly fit: object;
  })[];
  /** The position of the one population that was meant; null for all. */
  readonly member: number | null;
}

/** A Li-Lee fit as JSON text, with every population's data. @internal */
export function saveLiLee(fitted: LiLeeFit | LiLeeMember): string {
  const [group, member] =
    fitted?.kind === "li-lee-member" ? [fitted.group, fitted.position] : [fitted, null];
  if (group?.kind !== "li-lee")
    throw new InputError("not-a-fit", "Expected a Li-Lee fit, from fitLiLee().");
  const fit: Saved = {
    common: fitDocument(group.common),
    populations: group.populations.map(({ rates: _derived, ...one }) => ({
      ...one,
      fit: fitDocument(one.fit),
    })),
    member,
  };
  return JSON.stringify({ format: FORMAT.name, version: FORMAT.version, fit });
}

/** Reads the text of `saveLiLee` back into the same fit. @internal */
export function loadLiLee(text: string): LiLeeFit | LiLeeMember {
  return openDocument(text, FORMAT, ({ fit: saved }: { fit: Saved }) => {
    const common = fitFromDocument(saved.common);
    ensureWhole(saved.populations.length >= 2, "it has fewer than two populations");
    const populations = saved.populations.map((one): LiLeePopulation => {
      const fit = fitFromDocument(one.fit);
      const isOnGrid =
        `${fit.data.ages} ${fit.data.years}` === `${common.data.ages} ${common.data.years}`;
      const hasFactor = fit.effects.some(({ axis }) => axis === "period");
      ensureWhole(
        isOnGrid && one.ownFactor === hasFactor,
        `${one.name} does not belong with the rest`,
      );
      return { ...one, fit, rates: populationRates(fit, common) };
    });
    const warnings = mergeWarnings(...populations.map((one) => one.warnings));
    const group: LiLeeFit = deepFreeze({ kind: "li-lee", common, populations, warnings });
    return saved.member === null ? group : liLeeMember(group, saved.member);
  });
}
