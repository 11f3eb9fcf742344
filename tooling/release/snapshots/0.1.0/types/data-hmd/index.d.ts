import { I as InputFile, P as ParseOptions } from "./parse-table-D6x30l5E.js";
export { C as ColumnNames, H as HmdFile, a as HmdKind, b as HmdTitle, c as ParsedTable, S as Span, T as TableColumn, d as TableColumns, e as TableFormat, f as TableValues, p as parseHmd, g as parseTable } from "./parse-table-D6x30l5E.js";
import { MortalityData, Row } from "../core/index.js";
declare function mortalityRows(data: MortalityData): Row[];
declare const quantities: readonly [
    "deaths",
    "exposure",
    "rate"
];
type Quantity = (typeof quantities)[number];
interface MortalityFile extends InputFile {
    readonly holds?: Quantity;
}
declare function parseMortality(files: readonly MortalityFile[], options?: ParseOptions): Promise<MortalityData>;
interface GroupOptions {
    readonly width?: number;
    readonly starts?: readonly number[];
}
declare function groupAges(data: MortalityData, options: GroupOptions): MortalityData;
declare function poolOldest(data: MortalityData, options: {
    readonly from: number;
}): MortalityData;
declare function addPopulations(populations: readonly MortalityData[], options?: {
    readonly label?: string;
}): MortalityData;
interface SyntheticOptions {
    readonly seed?: number;
}
declare function syntheticNational(options?: SyntheticOptions): MortalityData;
declare function syntheticScheme(options?: SyntheticOptions): MortalityData;
declare function toCsv(rows: readonly Row[]): string;
declare function toXlsx(tables: readonly Row[] | Readonly<Record<string, readonly Row[]>>): Promise<Uint8Array>;
export { type GroupOptions, InputFile, type MortalityFile, ParseOptions, type SyntheticOptions, addPopulations, groupAges, mortalityRows, parseMortality, poolOldest, syntheticNational, syntheticScheme, toCsv, toXlsx };
