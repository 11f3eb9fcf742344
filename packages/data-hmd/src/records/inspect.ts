import { deepFreeze } from "@mort/core";
import type { InputFile } from "../files/input-file";
import { namesFor } from "../layouts/names";
import { columnsNamed } from "../table/header";
import { openSheets } from "../table/open";
import { isBlank } from "../table/sheet";
import { findLayout, sampleOf } from "./columns";
import { type RecordRole, recordRoles } from "./names";
import { checkRecordOptions, type RecordOptions } from "./options";

/** What a file's columns were taken to be, for someone to confirm or complete. */
export interface RecordsInspection {
  /** Whether it looks like a row for each life, and not like deaths and exposures. */
  readonly holdsRecords: boolean;
  /** Every named column, with its role, if it has one, and its first few values. */
  readonly columns: readonly {
    readonly name: string;
    readonly role: RecordRole | null;
    readonly preview: readonly string[];
  }[];
  /** What must be named in the `columns` option before it can be read. Any one of `roles` will do. */
  readonly needed: readonly { readonly roles: readonly RecordRole[]; readonly message: string }[];
}

const previewLength = 5;

/** Says which of a file's columns are recognised, and which are still needed, without reading the lives. */
export async function inspectRecords(
  file: InputFile,
  options: RecordOptions = {},
): Promise<RecordsInspection> {
  checkRecordOptions("inspectRecords", options);
  const { sheet, headerAt, at, gaps } = findLayout(await openSheets(file, options), options);
  const { fields } = sheet.rows[headerAt];
  const has = (...roles: RecordRole[]): boolean => roles.some((role) => at[role] !== undefined);
  const hasCounts = (["exposure", "rate"] as const).some(
    (role) => columnsNamed(fields, namesFor(role)).length > 0,
  );
  return deepFreeze({
    holdsRecords:
      !hasCounts &&
      has("birth", "entry", "entry-age") &&
      has("entry", "exit", "exit-age", "death", "death-age", "time", "death-time"),
    columns: fields.flatMap((name, column) => {
      if (isBlank(name)) return [];
      const role = recordRoles.find((one) => at[one] === column) ?? null;
      const preview = sampleOf(sheet, headerAt, column).slice(0, previewLength).map(String);
      return [{ name: String(name), role, preview }];
    }),
    needed: gaps.map(({ roles, error }) => ({ roles, message: error.message })),
  });
}
