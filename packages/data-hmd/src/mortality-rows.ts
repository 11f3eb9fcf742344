import { dataRows, type MortalityData, type Row } from "@mort/core";
import { isPlainlyOpen } from "./age-checks";
import { spanLabel } from "./spans";
import { isSynthetic } from "./synthetic";

/**
 * Data as tidy rows that read back to the same data. Unlike core's `dataRows`, they label groups as
 * `65-69` or `110+`, give the sex, and name the exposure's column `initialExposure` when it is that.
 * Synthetic data say so in a column `source`.
 */
export function mortalityRows(data: MortalityData): Row[] {
  const label = (start: number, width: number, open: boolean): string | number =>
    width === 1 && !open ? start : spanLabel({ start, width, open });
  const mark = isSynthetic(data) && { source: data.source?.name ?? null };
  // A closed last age that would be taken as open is written as a range, such as 90-90.
  const last = data.ages.length - 1;
  const mustClose = !data.openAge && data.ageWidths[last] === 1 && isPlainlyOpen(data);
  const count = data.ages.length;
  return dataRows(data).map(({ year, age, deaths, exposure }, i) => ({
    year: label(year, data.yearWidths[Math.floor(i / count)], false),
    age:
      mustClose && i % count === last
        ? `${age}-${age}`
        : label(age, data.ageWidths[i % count], data.openAge && i % count === count - 1),
    ...(data.sex && { sex: data.sex }),
    deaths,
    [data.exposureType === "initial" ? "initialExposure" : "exposure"]: exposure,
    ...mark,
  }));
}
