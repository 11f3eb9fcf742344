import type { MortalityData } from "@mort/core";

/** Whether data say that they are synthetic, in their name or their source. It changes only words. */
export function isSynthetic({ label, source }: Pick<MortalityData, "label" | "source">): boolean {
  return /(^|[^a-z])synthetic/i.test(`${label} ${source?.name ?? ""}`);
}
