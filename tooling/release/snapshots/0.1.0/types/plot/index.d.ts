import { Table, Surface, MortalityData, Range } from "../core/index.js";
interface ChartOptions {
    readonly title?: string;
    readonly subtitle?: string;
    readonly width?: number;
}
interface ChartCorrelation {
    readonly parameters: readonly {
        readonly term: string;
        readonly index: number;
    }[];
    readonly simulated: Table;
}
declare function correlationChart(correlation: ChartCorrelation, options?: ChartOptions): string;
type Series = readonly (number | null)[];
interface ChartBand<Values> {
    readonly level: number;
    readonly lower: Values;
    readonly upper: Values;
}
interface ChartProjection {
    readonly label?: string;
    readonly sex?: string;
    readonly rates: Surface<"m">;
    readonly history: Surface<"m">;
    readonly bands: readonly ChartBand<Surface<"m">>[];
}
interface ChartProjectedEffects {
    readonly label?: string;
    readonly sex?: string;
    readonly effects: readonly {
        readonly name: string;
        readonly axis: "period" | "cohort";
        readonly index: readonly number[];
        readonly estimates: Series;
        readonly central: Series;
        readonly bands: readonly ChartBand<Series>[];
    }[];
}
interface FanChartOptions extends ChartOptions {
    readonly ages?: readonly number[];
    readonly data?: MortalityData;
}
declare function fanChart(projection: ChartProjection, options?: FanChartOptions): string;
declare function effectFanChart(projection: ChartProjectedEffects, options?: ChartOptions): string;
interface ChartGraduation {
    readonly crude: Surface<"m">;
    readonly rates: Surface<"m">;
    readonly interval?: ChartBand<Surface<"m">> | null;
    readonly referenceRates?: Surface<"m"> | null;
    readonly data?: {
        readonly label: string;
        readonly sex?: string;
    };
}
interface GraduationChartOptions extends ChartOptions {
    readonly year?: number;
}
declare function graduationChart(graduation: ChartGraduation, options?: GraduationChartOptions): string;
interface HeatMapOptions extends ChartOptions {
    readonly label?: string;
    readonly logScale?: boolean;
}
declare function heatMap(surface: Surface, options?: HeatMapOptions): string;
interface LinePoint {
    readonly series?: string;
    readonly x: number;
    readonly y: number | null;
    readonly lower?: number | null;
    readonly upper?: number | null;
}
interface LineChartOptions extends ChartOptions {
    readonly x: string;
    readonly y: string;
    readonly logScale?: boolean;
    readonly logX?: boolean;
    readonly band?: string;
    readonly baseline?: number;
}
declare function lineChart(points: readonly LinePoint[], options: LineChartOptions): string;
declare const axisNames: {
    readonly age: "Age";
    readonly period: "Year";
    readonly cohort: "Year of birth";
};
interface ChartEffect {
    readonly name: string;
    readonly axis: keyof typeof axisNames;
    readonly index: readonly number[];
    readonly values: readonly (number | null)[];
}
interface ChartFit {
    readonly effects: readonly ChartEffect[];
    readonly model?: {
        readonly name: string;
    };
    readonly data?: {
        readonly label: string;
        readonly sex?: string;
    };
    readonly converged?: boolean;
}
interface ParameterBand {
    readonly term: string;
    readonly index: number;
    readonly standardError?: number | null;
    readonly lower?: number | null;
    readonly upper?: number | null;
}
interface ParameterChartOptions extends ChartOptions {
    readonly bands?: readonly ParameterBand[];
    readonly level?: number;
}
declare function parameterChart(fitted: ChartFit, options?: ParameterChartOptions): string;
interface ChartPower {
    readonly shift: string;
    readonly operation: "add" | "multiply";
    readonly significance: number;
    readonly lambda50: number | null;
    readonly curve: readonly {
        readonly lambda: number;
        readonly power: number;
        readonly simulatedPower: number | null;
        readonly standardError: number | null;
    }[];
}
declare function powerChart(result: ChartPower, options?: ChartOptions): string;
interface ChartDistribution {
    readonly histogram: {
        readonly edges: readonly number[];
        readonly counts: readonly number[];
    };
    readonly mean: number;
    readonly level: number;
    readonly lower: number;
    readonly upper: number;
    readonly oneIn200: number;
}
interface PriceChartOptions extends ChartOptions {
    readonly label?: string;
}
declare function priceChart(price: ChartDistribution, options?: PriceChartOptions): string;
interface QqChartOptions extends ChartOptions {
    readonly df?: number;
    readonly label?: string;
}
declare function qqChart(sample: Surface | ArrayLike<number | null>, options?: QqChartOptions): string;
interface ChartDispersion {
    readonly byAge: readonly {
        readonly ages: Range;
        readonly unexplained: number;
        readonly binomial: number;
    }[];
}
declare function varianceChart(test: ChartDispersion, options?: ChartOptions): string;
export { type ChartBand, type ChartCorrelation, type ChartDispersion, type ChartDistribution, type ChartEffect, type ChartFit, type ChartGraduation, type ChartOptions, type ChartPower, type ChartProjectedEffects, type ChartProjection, type FanChartOptions, type GraduationChartOptions, type HeatMapOptions, type LineChartOptions, type LinePoint, type ParameterBand, type ParameterChartOptions, type PriceChartOptions, type QqChartOptions, correlationChart, effectFanChart, fanChart, graduationChart, heatMap, lineChart, parameterChart, powerChart, priceChart, qqChart, varianceChart };
