export type { InputFile } from "./files/input-file";
export type { MortalityFile } from "./find-series";
export { type HmdFile, parseHmd } from "./hmd/parse-hmd";
export type { HmdKind, HmdTitle } from "./hmd/title";
export * from "./members";
export { mortalityRows } from "./mortality-rows";
export type { ColumnNames, ParseOptions } from "./options";
export { parseMortality } from "./parse-mortality";
export type { ProbabilityColumns, ProbabilityOptions } from "./probabilities/options";
export { type ProbabilityTable, parseProbabilities } from "./probabilities/parse-probabilities";
export type { PopulationDate } from "./publishers";
export * from "./records";
export {
  addPopulations,
  type GroupOptions,
  groupAges,
  poolOldest,
  type ReshapeOptions,
  reshapeData,
} from "./regroup";
export type { Span } from "./spans";
export * from "./standard-tables";
export {
  isSynthetic,
  type SyntheticOptions,
  syntheticNational,
  syntheticScheme,
} from "./synthetic";
export {
  type ParsedTable,
  parseTable,
  type TableColumn,
  type TableColumns,
  type TableValues,
} from "./table/parse-table";
export { type ColumnPreview, previewColumns } from "./table/preview";
export type { TableFormat } from "./table/sheet";
export { toCsv, toXlsx } from "./write";
