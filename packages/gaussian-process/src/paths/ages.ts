import { type Grid, sequence } from "@mort/core";
import type { Design } from "../model/design";
import { agesOfRow, oldestSpreadAge } from "../model/space";

/** The ages that an open group is forecast to. A life table's closure does better from there. */
const spreadTo = 99;

/**
 * Single ages, over both populations. An open group stays one only if it starts so late that a
 * constant rate is a fair end to a life table.
 */
export function projectedAges({ space, sources }: Design): Pick<Grid, "ages" | "openAge"> {
  const ends = sources.map((data) => {
    const [first, last] = agesOfRow(data, data.ages.length - 1);
    const isSpread = data.openAge && first < oldestSpreadAge;
    return {
      last: isSpread ? Math.max(first - 1, spreadTo) : last,
      isOpen: data.openAge && !isSpread,
    };
  });
  const oldest = Math.max(...ends.map(({ last }) => last));
  return {
    ages: sequence(space.ages[0], oldest),
    openAge: ends.some(({ last, isOpen }) => isOpen && last === oldest),
  };
}
