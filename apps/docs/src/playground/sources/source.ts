import type { ExposureType, Sex } from "@mort/core";
import type { DateOrder } from "@mort/data-hmd";

export type SourceKind = "records" | "table" | "scale" | "population";

/** Files, and how to read them. An empty setting is left to the reader. */
export interface Source {
  readonly kind: SourceKind;
  files: File[];
  /** Whether the files are synthetic ones, made by this page. */
  isExample: boolean;
  /** The column that the user has picked for each role. */
  columns: Record<string, string>;
  sex: Sex | "";
  sheet: string;
  decimal: "." | "," | "";
  country: string;
  exposureType: ExposureType | "";
  part: string;
  dateOrder: DateOrder | "";
  deathStatus: string;
}

export function emptySource(kind: SourceKind, sex: Sex | "" = ""): Source {
  return {
    kind,
    sex,
    files: [],
    isExample: false,
    columns: {},
    sheet: "",
    decimal: "",
    country: "",
    exposureType: "",
    part: "",
    dateOrder: "",
    deathStatus: "",
  };
}

/** Puts other files in a source. The old settings go, since they were for the old files. */
export function fill(source: Source, files: File[], settings: Partial<Source> = {}): void {
  Object.assign(source, emptySource(source.kind, source.sex), { files }, settings);
}

const ROLE_NAMES: Readonly<Record<string, string>> = {
  id: "member's id",
  birth: "date of birth",
  entry: "date of entry",
  exit: "date of exit",
  death: "date of death",
  died: "status, or whether died",
  "entry-age": "age at entry",
  "exit-age": "age at exit",
  "death-age": "age at death",
  time: "time observed",
  "death-time": "time to death",
  pension: "yearly pension",
  escalation: "yearly increase",
  guarantee: "years of guarantee left",
  "spouse-birth": "spouse's date of birth",
  rate: "death rate",
  qx: "chance of dying (q)",
  lx: "survivors (l)",
  mx: "death rate (m)",
};

/** What a column can be, in words. */
export function roleName(role: string): string {
  return ROLE_NAMES[role] ?? role.replace("spouse-", "spouse's ").replace("-", " ");
}
