import type { DataSource } from "@mort/core";
import { baseName } from "./files/input-file";
import { hmdSource } from "./hmd/title";
import type { Series } from "./series";
import { isSynthetic } from "./synthetic";
import { columnsNamed } from "./table/header";

/** The mark that `mortalityRows` leaves on synthetic data. */
function syntheticSource({ table }: Series): DataSource | undefined {
  const [header, first] = table?.sheet.rows.slice(table.headerAt, table.headerAt + 2) ?? [];
  const [at] = columnsNamed(header?.fields ?? [], ["source"]);
  const source = { name: String(first?.fields[at]) };
  return isSynthetic({ source }) ? source : undefined;
}

/** Whom to credit for two series: those whose marks their files bear, or else the files themselves. */
export function sourceOf(
  both: readonly Series[],
  files: readonly { readonly name: string }[],
): DataSource {
  const synthetic = both.map(syntheticSource).find(Boolean);
  if (synthetic) return synthetic;
  const titles = both.flatMap(({ title, isHmd }) => (title && isHmd ? [title] : []));
  if (titles.length === both.length) return hmdSource(titles);
  const hmd = titles.length > 0 ? hmdSource(titles) : undefined;
  const known = both.map(({ isHmd, table }) => (isHmd ? hmd?.name : table?.sheet.publisher?.name));
  const others = known.includes(undefined) ? files.map(({ name }) => baseName(name)) : [];
  return { ...hmd, name: [...new Set([...known.filter(Boolean), ...others])].join(" and ") };
}
