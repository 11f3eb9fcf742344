import type { MortalityData } from "@mort/core";
import { mortalityRows, toCsv } from "@mort/data-hmd";

/** Examples are files, so that they take the same path as the user's and can serve as patterns. */
export function dataFile(name: string, ...populations: MortalityData[]): File {
  return new File([toCsv(populations.flatMap(mortalityRows))], name);
}
