import type { Range } from "@mort/core";
import type { PartSummary, StandardSummary, TableFormat } from "@mort/data-hmd";
import { readStandardSummary } from "@mort/data-hmd/node";
import type { Output } from "./emit";

function span(range: Range | null | undefined): string | null {
  return range ? range.join("-") : null;
}

function describePart({ part, name, sex, ages, years, select, lastQ }: PartSummary): string {
  const rows = select?.rows === "attained" ? "attained age" : "age at selection";
  const facts = [
    `${sex ?? "sex not stated"}, ages ${span(ages)}${years ? `, years ${span(years)}` : ""}`,
    select && `select for ${select.years} years at ages ${span(select.ages)}, rows by ${rows}`,
    lastQ !== null &&
      lastQ < 1 &&
      `ends at q = ${Number(lastQ.toPrecision(6))}, so it will be closed`,
  ];
  return `Part ${part}: ${name}\n  ${facts.filter(Boolean).join("; ")}`;
}

function text({ kind, format, name, identity, description, parts }: StandardSummary): string {
  const what = kind === "standard-table" ? "A table of mortality" : "A scale of improvement";
  const origin =
    format === "table" ? "" : ` (${format}${Number(identity) ? `, number ${identity}` : ""})`;
  const heading = [name, `${what}${origin}`, description !== name && description];
  return [heading.filter(Boolean).join("\n"), parts.map(describePart).join("\n")].join("\n\n");
}

/** What a file of standard tables or scales holds, or undefined if the path is of something else. */
export async function standardFileOutput(
  path: string,
  { encoding, delimiter, decimal, sheet }: TableFormat,
): Promise<Output | undefined> {
  const summary = await readStandardSummary(path, { encoding, delimiter, decimal, sheet });
  if (!summary) return undefined;
  return {
    warnings: summary.warnings,
    text: () => text(summary),
    json: () => summary,
    rows: () =>
      summary.parts.map(({ part, name, sex, ages, years, select }) => ({
        part,
        name,
        kind: summary.kind,
        sex,
        ages: span(ages),
        years: span(years),
        selectYears: select?.years ?? null,
      })),
  };
}
