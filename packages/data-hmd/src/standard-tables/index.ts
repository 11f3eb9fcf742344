export { describeStandardFile, type PartSummary, type StandardSummary } from "./describe";
export { isStandardFile, parseScale, parseStandardTable, type StandardOptions } from "./parse";
export { type SyntheticTableOptions, syntheticScale, syntheticTable } from "./synthetic";
export { toXtbml, type XtbmlOptions, type XtbmlSource } from "./write-xtbml";
