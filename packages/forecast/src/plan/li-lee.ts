import { type MortalityData, selectData, yearSpan } from "@mort/core";
import { leeCarter } from "@mort/models";
import { fitLiLee, type LiLeeOptions, liLeeMember, sharedCells } from "@mort/multi-population";
import { total, usableCells } from "../choices/cells";
import { alignReference } from "../choices/reference";
import { refuseOptions } from "../options";
import { classicalCells, type Request } from "./classical";
import { type ForecastPlan, planFrom } from "./plan";
import { chooseSkips } from "./skips";
import { withoutSparseAges } from "./sparse-ages";

/** The Li-Lee model of populations on the same ages, as a plan for the first. @internal */
export function planLiLee(
  wholes: readonly MortalityData[],
  request: Request & Pick<LiLeeOptions, "ownFactor">,
): ForecastPlan {
  const chosen = sharedCells(wholes, request);
  const cells = wholes.map((whole) =>
    classicalCells(selectData(whole, chosen), undefined, request),
  );
  const smallest = cells
    .map(({ data }) => data)
    .reduce((a, b) => (deathsOf(b) < deathsOf(a) ? b : a));
  return withoutSparseAges(smallest, leeCarter(), request.ages !== undefined, (cut) => {
    const populations = wholes.map((whole, i) => ({ whole, used: cut(cells[i].data) }));
    const skips = chooseSkips(populations, request.skipYears);
    const group = fitLiLee(
      populations.map(({ used }) => used),
      { skipYears: [...new Set(skips.years.flat())], ownFactor: request.ownFactor },
    );
    return planFrom(liLeeMember(group, 0), { warnings: [...cells[0].warnings, ...skips.warnings] });
  });
}

function deathsOf(data: MortalityData): number {
  return total(usableCells(data), "deaths");
}

/** The Li-Lee model of the data and their reference. */
export function planWithPeer(
  whole: MortalityData,
  reference: MortalityData,
  request: Request,
): ForecastPlan {
  refuseOptions(
    request,
    ["referenceAges", "referenceYears", "borrow", "likelihood", "link", "clip", "estimator"],
    "does not apply to the model li-lee.",
  );
  const own = selectData(whole, { ages: request.ages });
  return planLiLee([own, alignReference(reference, own, { years: yearSpan(reference) })], request);
}
