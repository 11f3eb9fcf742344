import { loadFile } from "../node/files";
import { checkText, type TableFormat } from "../table/sheet";
import { type MemberOptions, type ParsedMembers, parseMembers } from "./parse-members";
import { type ParsedYieldCurve, parseYieldCurve } from "./yield-curve";

/** Reads a scheme's members from a CSV, TSV or .xlsx file. See `parseMembers`. */
export async function readMembers(
  path: string,
  options: MemberOptions = {},
): Promise<ParsedMembers> {
  checkText("path", path ?? null);
  return parseMembers(await loadFile(path), options);
}

/** Reads a yield curve from a CSV, TSV or .xlsx file. See `parseYieldCurve`. */
export async function readYieldCurve(
  path: string,
  format: TableFormat = {},
): Promise<ParsedYieldCurve> {
  checkText("path", path ?? null);
  return parseYieldCurve(await loadFile(path), format);
}
