import { Row, Sex, ExposureType, Warning } from "../core/index.js";
interface InputFile {
    readonly name: string;
    readonly bytes: Uint8Array;
}
type HmdKind = "deaths" | "exposure" | "rate" | "population" | "births" | "life-table" | "life-expectancy";
interface HmdTitle {
    readonly country: string;
    readonly kind: HmdKind;
    readonly basis: "period" | "cohort";
    readonly sex?: "female" | "male" | "total";
    readonly release?: string;
    readonly protocol?: number;
}
interface HmdFile extends HmdTitle {
    readonly rows: readonly Row[];
}
declare function parseHmd(file: InputFile): HmdFile;
interface TableFormat {
    readonly sheet?: string;
    readonly encoding?: string;
    readonly delimiter?: "," | ";" | "\t" | "|" | " ";
    readonly decimal?: "." | ",";
    readonly dash?: "zero" | "missing";
}
interface ColumnNames {
    readonly year?: string;
    readonly age?: string;
    readonly sex?: string;
    readonly country?: string;
    readonly deaths?: string;
    readonly exposure?: string;
    readonly rate?: string;
}
interface ParseOptions extends TableFormat {
    readonly sex?: Sex;
    readonly country?: string;
    readonly resolution?: string;
    readonly exposureType?: ExposureType;
    readonly exposureSheet?: string;
    readonly columns?: ColumnNames;
    readonly ageWidth?: number;
    readonly defaultYear?: number;
    readonly openAge?: boolean;
    readonly label?: string;
}
interface Span {
    readonly start: number;
    readonly width: number;
    readonly open: boolean;
    readonly bare: boolean;
}
interface TableColumn {
    readonly type: "number" | "text" | "sex" | "ages";
    readonly names?: readonly string[];
    readonly optional?: boolean;
}
type TableColumns = Readonly<Record<string, TableColumn>>;
type TableValues<Columns extends TableColumns> = {
    readonly [Key in keyof Columns]: {
        number: number;
        text: string;
        sex: Sex;
        ages: Span;
    }[Columns[Key]["type"]] | (Columns[Key] extends {
        optional: true;
    } ? null : never);
};
interface ParsedTable<Columns extends TableColumns> {
    readonly rows: readonly {
        readonly place: string;
        readonly values: TableValues<Columns>;
    }[];
    readonly otherColumns: readonly string[];
    readonly warnings: readonly Warning[];
}
declare function parseTable<const Columns extends TableColumns>(file: InputFile, columns: Columns, format?: TableFormat): Promise<ParsedTable<Columns>>;
export { type ColumnNames as C, type HmdFile as H, type InputFile as I, type ParseOptions as P, type Span as S, type TableColumn as T, type HmdKind as a, type HmdTitle as b, type ParsedTable as c, type TableColumns as d, type TableFormat as e, type TableValues as f, parseTable as g, parseHmd as p };
