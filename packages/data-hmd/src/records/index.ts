export type { DateOrder } from "./date-text";
export { inspectRecords, type RecordsInspection } from "./inspect";
export { type RecordColumnNames, type RecordRole, recordRoles } from "./names";
export type { RecordOptions } from "./options";
export { parseRecords, recordsFromRows } from "./parse-records";
export {
  type SyntheticRecord,
  type SyntheticRecords,
  type SyntheticRecordsOptions,
  syntheticRecords,
} from "./synthetic";
