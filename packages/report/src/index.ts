export { type Analysis, analyse } from "./analysis/analyse";
export type { AnalysisOptions } from "./analysis/options";
export type { AnalysisProgress } from "./analysis/progress";
export type { Step } from "./analysis/step";
export type { TrackRecord } from "./analysis/track-record";
export type { ReportOptions } from "./html/layout";
export { reportHtml, reportSummary } from "./report";
export { type AnalysisRow, analysisRows } from "./rows";
export type { Summary, SummaryFigure } from "./words/summary";
