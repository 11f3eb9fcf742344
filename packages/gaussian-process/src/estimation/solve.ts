import { type MortalityData, type Range, selectData, sequence, sum } from "@mort/core";
import { createDesign, type Design } from "../model/design";
import { scaleNames, scalesAlone } from "../model/prior";
import { estimate, type Freedom, type Solution } from "./estimate";
import { coldStart, warmStart } from "./start";

/** The variances are estimated at these ages, so that a pension's price does not rest on the young. */
const pensionAges: Range = [50, 100];

/** The data at pension ages, or all of them if those hold too few of the rows or of the deaths. */
function atPensionAges(design: Design, block: number): MortalityData {
  const data = design.sources[block];
  const isIn = data.ages.map((age) => age >= pensionAges[0] && age <= pensionAges[1]);
  const ages = data.ages.filter((_, row) => isIn[row]);
  const own = design.cells.filter((cell) => cell.block === block);
  const deaths = (cells: typeof own): number => sum(cells.map((cell) => cell.deaths));
  const isEnough = ages.length >= 5 && deaths(own.filter(({ row }) => isIn[row])) > deaths(own) / 3;
  if (!isEnough || ages.length === data.ages.length) return data;
  return selectData(data, { ages: [ages[0], ages[ages.length - 1]] });
}

/**
 * Up to three stages, each starting from the last. The first population alone gives the scales; two
 * together give the gaps; and the whole of the data give the rates.
 */
export function solve(design: Design, skipYears: readonly number[]): Solution {
  const isWhole = (sources: Design["sources"]): boolean =>
    design.sources.every((source, block) => source === sources[block]);
  const parts = design.sources.map((_, block) => atPensionAges(design, block));
  const designFor = (sources: Design["sources"]): Design =>
    isWhole(sources) ? design : createDesign(sources, skipYears, design.space.prior);
  let reached = designFor([parts[0]]);
  let solution = estimate(reached, coldStart(reached), {
    scales: sequence(0, scalesAlone - 1),
    lasting: true,
    noises: [0],
  });
  const advance = (next: Design, free: Freedom): void => {
    const { estimates, converged, iterations } = estimate(
      next,
      warmStart(next, reached, solution.estimates),
      free,
    );
    reached = next;
    solution = {
      estimates,
      converged: converged && solution.converged,
      iterations: iterations + solution.iterations,
    };
  };
  if (parts.length > 1) {
    advance(designFor(parts), {
      scales: sequence(scalesAlone, scaleNames.length - 1),
      noises: [1],
    });
  }
  if (reached !== design) advance(design, { scales: [], noises: [] });
  return solution;
}
