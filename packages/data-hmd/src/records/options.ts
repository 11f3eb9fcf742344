import { checkChoice, checkOptions, InputError } from "@mort/core";
import { checkFormat, checkText, formatOptions, type TableFormat } from "../table/sheet";
import { type DateOrder, dateOrders } from "./date-text";
import { type RecordColumnNames, recordRoles } from "./names";

export const unitsInYear = { years: 1, months: 12, days: 365.25 };

/** How a file of records is written. Each setting is needed only where the file leaves it in doubt. */
export interface RecordOptions extends TableFormat {
  readonly columns?: RecordColumnNames;
  readonly dateOrder?: DateOrder;
  /** The unit of ages, and of times from entry. Default: years. */
  readonly ageUnit?: keyof typeof unitsInYear;
  /** The statuses that mean a death. No other then does. */
  readonly deathStatus?: readonly string[];
  /** The population's name, for people to read. Default: the file's name. */
  readonly label?: string;
}

export function checkRecordOptions(owner: string, options: RecordOptions): void {
  const own = ["columns", "dateOrder", "ageUnit", "deathStatus", "label"] as const;
  checkOptions(owner, options, [...formatOptions, ...own]);
  const { columns = {}, dateOrder, ageUnit, deathStatus, label } = options;
  checkFormat(options);
  checkOptions("columns", columns, recordRoles);
  for (const [role, name] of Object.entries(columns)) checkText(`The column ${role}`, name);
  if (dateOrder !== undefined) checkChoice("dateOrder", dateOrder, dateOrders);
  if (ageUnit !== undefined) checkChoice("ageUnit", ageUnit, Object.keys(unitsInYear));
  if (deathStatus !== undefined && !(Array.isArray(deathStatus) && deathStatus.length > 0)) {
    throw new InputError("invalid-option", 'deathStatus must be a list, such as ["Died"].');
  }
  for (const word of deathStatus ?? []) checkText("Each deathStatus", word);
  checkText("label", label);
}
