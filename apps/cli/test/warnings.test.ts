import { expect, it } from "vitest";
import { warningLines } from "../src/output/warnings";

const warnings = ["zero-exposure", "few-paths", "encoding-assumed", "pandemic-year"].map(
  (code) => ({ code, message: code }),
);

it("prints first what can move a price, and the housekeeping last in one line", () => {
  expect(warningLines(warnings)).toEqual([
    "warning: pandemic-year",
    "warning: few-paths",
    expect.stringMatching(/no exposure.*Windows-1252.*--json/),
  ]);
});

it("keeps the words of a single note, and of all where the data are the subject", () => {
  expect(warningLines(warnings.slice(0, 1))).toEqual(["warning: zero-exposure"]);
  expect(warningLines(warnings, { folds: false })).toHaveLength(4);
});
