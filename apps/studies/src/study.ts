import type { MortalityData, Sex, Surface } from "@mort/core";
import type { LineChartOptions, LinePoint } from "@mort/plot";
import type { Population } from "./panel";

export interface Context {
  /** Reads one country of the HMD folder. */
  readonly read: (code: string, sex: Sex) => Promise<MortalityData>;
  /** The same, or undefined if the folder lacks that country. */
  readonly readIfPresent: (code: string, sex: Sex) => Promise<MortalityData | undefined>;
  /** Reads a table of the folder `csv` beside the HMD folder, or undefined if there is none. */
  readonly readCsvIfPresent: (file: string, sex: Sex) => Promise<MortalityData | undefined>;
  /** Reads a country's males, by its UN code, from the folder `as-published` beside the HMD folder. */
  readonly readUnIfPresent: (country: string) => Promise<MortalityData | undefined>;
  /** Reads the populations of the folder `panel` beside the HMD folder. */
  readonly readPanel: () => Promise<Population[]>;
  /** Whether to cut simulations down to a size that only shows that the study runs. */
  readonly quick: boolean;
}

/** A table in which published and computed values stand side by side. */
export interface StudyTable {
  readonly header: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** Lines, with optional bands, one for each series. */
export interface LineFigure extends LineChartOptions {
  readonly points: readonly LinePoint[];
}

/** A figure: lines, a heat map by age and year, or a chart already drawn. */
export type Figure = {
  readonly name: string;
  readonly caption: string;
  readonly title?: string;
} & (LineFigure | { readonly surface: Surface } | { readonly svg: string });

export interface Section {
  /** Names the paper's table or figure, and what it shows. */
  readonly heading: string;
  readonly table?: StudyTable;
  /** Explains each difference from the paper, or calls it unexplained. */
  readonly note: string;
  readonly figures?: readonly Figure[];
}

export interface Study {
  readonly title: string;
  /** The paper in full, the data used, and how they differ from the paper's. */
  readonly introduction: string;
  /** Whether the study makes its own data, and reads none. */
  readonly synthetic?: boolean;
  /** Who the data come from, if not the Human Mortality Database alone. */
  readonly credit?: string;
  readonly sections: readonly Section[];
}
