import { Row, MortalityData } from "../core/index.js";
import { P as ParseOptions, H as HmdFile, d as TableColumns, e as TableFormat, c as ParsedTable } from "./parse-table-D6x30l5E.js";
interface FetchOptions {
    readonly items?: readonly string[];
    readonly url?: string;
    readonly cache?: string;
    readonly refresh?: boolean;
    readonly timeout?: number;
    readonly retries?: number;
    readonly signal?: AbortSignal;
}
interface FetchResult {
    readonly folder: string;
    readonly files: readonly {
        readonly item: string;
        readonly path: string;
        readonly release: string | null;
        readonly cached: boolean;
    }[];
}
declare function fetchHmd(country: string, options?: FetchOptions): Promise<FetchResult>;
declare function writeFileAtomic(path: string, content: string | Uint8Array): Promise<void>;
declare function writeRows(path: string, rows: readonly Row[]): Promise<void>;
interface ReadOptions extends ParseOptions {
    readonly exposures?: string;
    readonly rates?: string;
}
declare function readMortality(path: string, options?: ReadOptions): Promise<MortalityData>;
declare function readHmd(path: string): Promise<HmdFile>;
declare function readTable<const Columns extends TableColumns>(path: string, columns: Columns, format?: TableFormat): Promise<ParsedTable<Columns>>;
export { type FetchOptions, type FetchResult, type ReadOptions, fetchHmd, readHmd, readMortality, readTable, writeFileAtomic, writeRows };
