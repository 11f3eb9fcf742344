import { type Warning, type WarningKind, warningCodes, warningKind } from "@mort/core";

/**
 * The lines to print for some warnings: first those that can move a price, and last one line for
 * all the housekeeping. JSON has every message in full.
 */
export function warningLines(warnings: readonly Warning[], { folds = true } = {}): string[] {
  const ofKind = (kind: WarningKind): Warning[] =>
    warnings.filter(({ code }) => warningKind(code) === kind);
  const lines = (some: readonly Warning[]): string[] =>
    some.map(({ message }) => `warning: ${message}`);
  const minor = ofKind("housekeeping");
  const meanings: Readonly<Record<string, string>> = warningCodes.housekeeping;
  const folded = `warning: ${[...new Set(minor.map(({ code }) => meanings[code]))].join(" ")} --json has the details.`;
  return [
    ...lines(ofKind("price")),
    ...lines(ofKind("trust")),
    ...(folds && minor.length > 1 ? [folded] : lines(minor)),
  ];
}
