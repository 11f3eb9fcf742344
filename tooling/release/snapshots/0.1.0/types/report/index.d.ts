import { Selection, MortalityData, RatePaths, Surface, Warning } from "../core/index.js";
import { Smr, WhittakerHendersonGraduation, GraduationChecks } from "../graduation/index.js";
import { LikelihoodRatioRow, DispersionTest, ResidualTests } from "../hypothesis-tests/index.js";
import { Comparison, Fit } from "../fitting/index.js";
import { BorrowedFit } from "../multi-population/index.js";
import { Processes, RateIntervals } from "../projection/index.js";
import { SimulatedPrice } from "../annuities/index.js";
import { Model } from "../models/index.js";
interface AnalysisProgress {
    readonly step: string;
    readonly done: number;
    readonly total: number;
}
interface AnalysisOptions extends Selection {
    readonly reference?: MortalityData;
    readonly skipYears?: readonly number[];
    readonly model?: Model | string;
    readonly borrow?: boolean;
    readonly age?: number;
    readonly interest?: number;
    readonly level?: number;
    readonly paths?: number;
    readonly seed?: number;
    readonly onProgress?: (progress: AnalysisProgress) => void;
    readonly signal?: AbortSignal;
}
type AnalysisSettings = Required<Pick<AnalysisOptions, "age" | "interest" | "level" | "paths" | "seed">>;
type Step<Result> = {
    readonly result: Result;
    readonly reason: null;
} | {
    readonly result: null;
    readonly reason: string;
};
interface ModelFault {
    readonly model: string;
    readonly reason: string;
}
interface ModelChoice {
    readonly comparison: Comparison;
    readonly rejected: readonly ModelFault[];
    readonly ranking: readonly string[];
    readonly passedOver: readonly ModelFault[];
    readonly fit: Fit;
    readonly doubt: string | null;
}
interface YearLevel {
    readonly year: number;
    readonly deaths: number;
    readonly expected: number;
    readonly ratio: number | null;
}
interface PandemicYear {
    readonly year: number;
    readonly excess: number;
    readonly standsOut: boolean;
}
type PopulationSize = "large" | "medium" | "small" | "very small";
interface Scope {
    readonly data: MortalityData;
    readonly supplied: string;
    readonly given: Readonly<Record<"ages" | "years" | "skipYears" | "model" | "borrow", boolean>>;
    readonly skipYears: readonly number[];
    readonly setAside: readonly number[];
    readonly unreported: Readonly<Record<"data" | "reference", readonly number[]>>;
    readonly pandemic: Readonly<Record<"data" | "reference", readonly PandemicYear[]>>;
    readonly deaths: number;
    readonly exposure: number;
    readonly yearCount: number;
    readonly size: PopulationSize;
}
type Basis = {
    readonly type: "own";
    readonly fit: Fit;
    readonly processes: Processes;
} | {
    readonly type: "borrowed";
    readonly fit: BorrowedFit;
    readonly processes: Processes;
    readonly referenceChoice: ModelChoice;
    readonly referenceSkipYears: readonly number[];
} | {
    readonly type: "fixed";
    readonly fit: Fit;
};
interface Future {
    readonly basis: Basis;
    readonly paths: RatePaths;
    readonly rivals: readonly {
        readonly model: string;
        readonly paths: () => RatePaths;
    }[];
}
interface Choices {
    readonly future: Step<Future>;
    readonly unused: Step<Future> | null;
    readonly reasons: Readonly<Record<"own" | "borrowed", string | null>>;
}
interface DataChecks {
    readonly cells: number;
    readonly unusable: number;
    readonly lostDeaths: number;
    readonly withoutDeaths: number;
    readonly fractional: number;
    readonly aboveOne: number;
    readonly exposureJumps: readonly number[];
    readonly lightYears: readonly number[];
    readonly levels: readonly YearLevel[];
}
type Outlier = Readonly<Record<"age" | "year" | "deaths" | "expected" | "residual", number>>;
interface FitCheck {
    readonly residuals: Surface<"quantile residual">;
    readonly scatter: number;
    readonly pValue: number;
    readonly outliers: readonly Outlier[];
}
type Estimate = Readonly<Record<"estimate" | "lower" | "upper", number>>;
interface CentralFigures {
    readonly lifeExpectancy: number;
    readonly annuity: number;
}
interface Headline {
    readonly year: number;
    readonly lifeExpectancy: Estimate;
    readonly annuity: Estimate & SimulatedPrice;
    readonly central: CentralFigures;
    readonly noImprovement: CentralFigures;
    readonly withImprovement: (CentralFigures & {
        readonly fall: number;
    }) | null;
    readonly byInterest: readonly {
        readonly interest: number;
        readonly annuity: number;
    }[];
    readonly warnings: readonly Warning[];
}
interface Rival {
    readonly model: string;
    readonly figures: Step<CentralFigures>;
}
interface Outlook extends RateIntervals {
    readonly ages: readonly number[];
    readonly rates: Surface<"m">;
    readonly history: Surface<"m">;
    readonly improvement: readonly number[];
}
type EffectsTest = LikelihoodRatioRow & Pick<Smr, "warnings">;
interface Smoothing {
    readonly graduation: WhittakerHendersonGraduation;
    readonly checks: GraduationChecks;
}
interface ReferenceAnalysis extends Pick<MortalityData, "label" | "sex" | "source"> {
    readonly smr: Step<Smr>;
    readonly tests: readonly Step<EffectsTest>[];
}
interface Analysis {
    readonly kind: "analysis";
    readonly settings: AnalysisSettings;
    readonly scope: Scope;
    readonly checks: DataChecks;
    readonly models: Step<ModelChoice>;
    readonly basis: Step<Basis>;
    readonly reasons: Choices["reasons"];
    readonly headline: Step<Headline>;
    readonly rivals: readonly Rival[];
    readonly alone: Step<Headline> | null;
    readonly outlook: Step<Outlook>;
    readonly fitCheck: Step<FitCheck>;
    readonly dispersion: Step<DispersionTest>;
    readonly forecasts: Step<ResidualTests>;
    readonly smoothing: Step<Smoothing>;
    readonly reference: ReferenceAnalysis | null;
    readonly warnings: readonly Warning[];
}
declare function analyse(whole: MortalityData, options?: AnalysisOptions): Promise<Analysis>;
interface ReportOptions {
    readonly title?: string;
    readonly command?: string;
}
declare function reportHtml(analysis: Analysis, options?: ReportOptions): string;
type AnalysisRow = {
    readonly figure: "lifeExpectancy" | "annuity";
    readonly projected: boolean;
} & Readonly<Record<"age" | "year" | "estimate" | "lower" | "upper" | "level", number>>;
declare function analysisRows(analysis: Analysis): AnalysisRow[];
interface SummaryFigure {
    readonly name: string;
    readonly value: string;
    readonly range: string;
}
interface Summary {
    readonly title: string;
    readonly subtitle: string;
    readonly figures: readonly SummaryFigure[];
    readonly answer: readonly string[];
    readonly information: readonly string[];
    readonly method: readonly string[];
    readonly cautions: readonly string[];
}
declare function reportSummary(analysis: Analysis): Summary;
export { type Analysis, type AnalysisOptions, type AnalysisProgress, type AnalysisRow, type ReportOptions, type Step, type Summary, type SummaryFigure, analyse, analysisRows, reportHtml, reportSummary };
