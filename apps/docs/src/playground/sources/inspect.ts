import { ageSpan, type MortalityData, MortError, yearSpan } from "@mort/core";
import {
  type ColumnPreview,
  inspectRecords,
  isStandardFile,
  memberRoles,
  parseRecords,
  previewColumns,
} from "@mort/data-hmd";
import { given } from "../fields";
import { fixed } from "../format";
import {
  contentsOf,
  formatOf,
  readPopulation,
  readScale,
  readTable,
  recordOptionsOf,
} from "./read";
import { roleName, type Source } from "./source";

export interface Column extends ColumnPreview {
  /** What the reader took it for, if it says. */
  readonly role?: string | null;
}

/** What a source holds, or else what stands in the way of reading it. */
export interface Inspection {
  readonly description?: string;
  readonly error?: string;
  readonly code?: string;
  readonly columns: readonly Column[];
  /** What a column can be. */
  readonly roles: readonly string[];
  /** The columns that were not found, in words. */
  readonly lacking: readonly string[];
}

const ROLES = {
  records: memberRoles,
  population: ["year", "age", "sex", "country", "deaths", "exposure", "rate"],
  table: ["age", "sex", "year", "qx", "lx", "mx"],
  scale: [],
};

export function describeData(data: MortalityData): string {
  const [ages, years] = [ageSpan(data), yearSpan(data)].map((span) => span.join(" to "));
  return `${[data.label, data.sex].filter(Boolean).join(", ")}: ages ${ages}, years ${years}`;
}

async function describe(source: Source): Promise<string> {
  const sex = given(source.sex);
  if (source.kind === "population") return describeData(await readPopulation(source, sex));
  if (source.kind === "table") return (await readTable(source, sex)).name ?? "A table of q";
  if (source.kind === "scale") return (await readScale(source, sex)).name;
  const { count } = await parseRecords(await contentsOf(source.files[0]), recordOptionsOf(source));
  return `${fixed(count)} ${count === 1 ? "record" : "records"} read`;
}

async function columnsOf(source: Source): Promise<Pick<Inspection, "columns" | "lacking">> {
  const files = await Promise.all(source.files.map(contentsOf));
  if (source.kind === "scale" || files.some(isStandardFile)) return { columns: [], lacking: [] };
  if (source.kind !== "records") {
    const each = await Promise.all(files.map((file) => previewColumns(file, formatOf(source))));
    const byName = new Map(each.flat().map((column) => [column.name, column]));
    return { columns: [...byName.values()], lacking: [] };
  }
  const { columns, needed } = await inspectRecords(files[0], recordOptionsOf(source));
  // Records can be read without these, but not valued.
  const wanted = ["sex", "pension"].filter((role) => !columns.some((one) => one.role === role));
  const lacking = [...needed.map(({ roles }) => roles[0]), ...wanted];
  return { columns, lacking: [...new Set(lacking)].map(roleName) };
}

/** Tries a source as soon as it is given, so that any trouble shows beside the file. */
export async function inspect(source: Source): Promise<Inspection> {
  const outcome = await describe(source).then(
    (description) => ({ description }),
    (error) => {
      if (error instanceof MortError) return { error: error.message, code: error.code };
      throw error;
    },
  );
  // A file that is no table, such as a zip, has no columns to pick.
  const columns = await columnsOf(source).catch(() => ({ columns: [], lacking: [] }));
  return { ...outcome, ...columns, roles: ROLES[source.kind] };
}
