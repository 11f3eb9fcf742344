// Steps that turn a sheet as its writer left it into plain rows under plain names.
import { publisherOf } from "../publishers";
import { headerDepth } from "./header";
import type { Field, Sheet, SheetRow } from "./sheet";

/** Splits a column that packs several, as in `freq,unit,sex,age,geo\TIME_PERIOD`. */
function unpackKeys(all: readonly SheetRow[]): readonly SheetRow[] {
  const isPacked = (field: Field): boolean => /^\w+(,\w+)+\\\w+$/.test(String(field));
  const headerAt = all.slice(0, headerDepth).findIndex(({ fields }) => fields.some(isPacked));
  if (headerAt < 0) return all;
  const at = all[headerAt].fields.findIndex(isPacked);
  const count = String(all[headerAt].fields[at]).split(",").length;
  return all.map((row, i) => {
    if (i < headerAt) return row;
    const keys = String(row.fields[at] ?? "")
      .split("\\")[0]
      .split(",");
    const whole =
      keys.length === count ? keys : [keys.join(), ...Array<string>(count - 1).fill("")];
    return { ...row, fields: [...whole, ...row.fields.toSpliced(at, 1)] };
  });
}

/** SDMX-CSV may give each code its label too: after a colon, or in the next column. */
function keepCodes(rows: readonly SheetRow[]): readonly SheetRow[] {
  const { fields: names } = rows[0];
  const start = names.indexOf("STRUCTURE_NAME");
  if (start >= 0) {
    const isCode = (name: Field): boolean => /^([a-z][a-z_\d]*|[A-Z][A-Z_\d]*)$/.test(String(name));
    const fields = names.map((name, at) =>
      at > start && !isCode(name) ? `${names[at - 1]} label` : name,
    );
    return rows.with(0, { ...rows[0], fields });
  }
  if (!/^(DATAFLOW|STRUCTURE)$/.test(String(names[0]))) return rows;
  const code = (field: Field, at: number): Field =>
    at < 2 ? field : String(field).replace(/^([\w-]+): ?\S.*/, "$1");
  return rows.map((row) => ({ ...row, fields: row.fields.map(code) }));
}

/** Moves the flags from after a row's values, as in `24 p`, or from their own column, to the row. */
function liftFlags(rows: readonly SheetRow[], letters: string): SheetRow[] {
  const flagged = new RegExp(`^(:|[\\d., ]*\\d) ?\\(?(@?[${letters}]{1,4})\\)?$`, "i");
  const own = rows[0].fields.findIndex((name) =>
    /^(obs_flag|flags?( and footnotes)?)\b/i.test(String(name)),
  );
  return rows.map((row, i) => {
    let flags = i > 0 ? String(row.fields[own] ?? "") : "";
    const fields = row.fields.map((field): Field => {
      const found = typeof field === "string" ? flagged.exec(field) : null;
      flags += found?.[2] ?? "";
      return found?.[1] ?? field;
    });
    return flags ? { ...row, fields, flags } : row;
  });
}

/** The sheet with its publisher, if it has a known one, and that publisher's packing undone. */
export function applyConventions(sheet: Sheet): Sheet {
  const publisher = publisherOf(sheet.rows);
  if (!publisher) return sheet;
  const rows = keepCodes(unpackKeys(sheet.rows));
  const letters = Object.keys(publisher.flags ?? {}).join("");
  return { ...sheet, publisher, rows: letters ? liftFlags(rows, letters) : rows };
}
