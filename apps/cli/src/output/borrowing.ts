import { fitSummary } from "@mort/fitting";
import { type BorrowedFit, type BorrowVersion, borrowedRows } from "@mort/multi-population";
import { describeData, describeFit, fixed, pValueText, significant, textTable } from "./text";

const meanings: Readonly<Record<BorrowVersion, string>> = {
  level: "its own level",
  "level-slope": "its own level and slope in age",
  "level-slope-trend": "its own level, slope in age and trend in time",
  "period-cohort": "its own level at each age; period and cohort effects held",
  cohort: "its own age and period effects; cohort effects held",
  period: "its own age effects, and cohort effects if any; period effects held",
  paths: "its own effects throughout",
};

/** What was fitted, to what, and what was borrowed from where. */
export function describeBorrowed({ data, version, reference }: BorrowedFit): string {
  return `${describeData(data)}\nBorrowing, version ${version}: ${meanings[version]}\nReference: ${describeFit(reference)}`;
}

/** The key `borrowing` of a command's JSON. */
export function borrowingJson(borrowed: BorrowedFit): object {
  const { version, centre, candidates, reference } = borrowed;
  const { label, sex, ages, years } = reference.data;
  const extent = { ages: [ages[0], ages.at(-1)], years: [years[0], years.at(-1)] };
  return {
    version,
    centre,
    candidates,
    reference: { label, sex, ...extent, ...fitSummary(reference) },
  };
}

function candidatesTable({ candidates, version }: BorrowedFit): string {
  const rows = candidates.map((row) => [
    row.version,
    row.nParameters,
    fixed(row.deviance, 1),
    row.against,
    pValueText(row.pValue),
    (row.accepted ? "accepted" : "rejected") + (row.version === version ? ", used" : ""),
  ]);
  return textTable([["Version", "Parameters", "Deviance", "Against", "p", "Verdict"], ...rows]);
}

function estimatesText(borrowed: BorrowedFit): string {
  const { gap, centre, reference } = borrowed;
  if (gap.kind === "fit") return "--json and --out give the gaps from the reference's effects.";
  const scale = reference.model.link === "log" ? "log m" : "logit q";
  const rows = borrowedRows(borrowed).map(({ term, estimate, standardError }) => [
    term,
    significant(estimate),
    significant(standardError, 2),
  ]);
  const heading = `Gap from the reference in ${scale}, about age ${fixed(centre.age, 1)} in ${fixed(centre.year, 0)}`;
  return `${heading}\n${textTable([["Term", "Estimate", "Standard error"], ...rows])}`;
}

/** The tests that chose the version, and its estimates. */
export function borrowingText(borrowed: BorrowedFit): string {
  return `${candidatesTable(borrowed)}\n\n${estimatesText(borrowed)}`;
}
