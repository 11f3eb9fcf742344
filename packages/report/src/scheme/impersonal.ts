import type { Warning } from "@mort/core";
import type { Experience } from "@mort/experience";

/** The warnings that quote a member's id or date, in words that do not. */
const REWORDED: Readonly<Record<string, string>> = {
  "exit-ends-records":
    'The last exit is taken as the end of the records, so the members who have it are still in the scheme. If they left, give them the status "left".',
  "century-assumed":
    "Some years have two digits, and their century was assumed. mort expose shows how.",
  "repeated-id": "Some ids are on more than one row that is valued. mort value lists them.",
};

/** Warnings that are fit to hand to trustees. */
export function impersonal(warnings: readonly Warning[]): Warning[] {
  return warnings.map((warning) =>
    Object.hasOwn(REWORDED, warning.code)
      ? { ...warning, message: REWORDED[warning.code] }
      : warning,
  );
}

export function impersonalExperience(result: Experience): Experience {
  const { assumption, warnings } = result;
  return {
    ...result,
    assumption: assumption && { ...assumption, warnings: impersonal(assumption.warnings) },
    warnings: impersonal(warnings),
  };
}
