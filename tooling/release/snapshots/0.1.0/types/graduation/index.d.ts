import { MortalityData, Surface, Warning, Selection, RateSurface, Sex } from "../core/index.js";
declare const graduationMethods: readonly [
    "partial-smr",
    "whittaker",
    "whittaker-ratio",
    "whittaker-henderson",
    "p-spline"
];
type GraduationMethod = (typeof graduationMethods)[number];
interface RateInterval {
    readonly level: number;
    readonly lower: Surface<"m">;
    readonly upper: Surface<"m">;
}
interface Graduation {
    readonly kind: "graduation";
    readonly method: GraduationMethod;
    readonly data: MortalityData;
    readonly crude: Surface<"m">;
    readonly rates: Surface<"m">;
    readonly interval: RateInterval | null;
    readonly effectiveDf: number;
    readonly warnings: readonly Warning[];
}
interface WeightOptions {
    readonly weights?: Surface | ((age: number, year: number) => number | null);
    readonly skipYears?: readonly number[];
}
type SmoothingCriterion = "reml" | "bic" | "aic";
interface HistoryOptions {
    readonly history?: number;
    readonly historyExposure?: number;
}
interface OtherPopulationOptions {
    readonly reference?: MortalityData | RateSurface;
    readonly referenceYear?: number;
}
interface ReferenceOptions extends Selection, OtherPopulationOptions, HistoryOptions {
}
interface LevelOption {
    readonly level?: number;
}
interface SmrOptions extends ReferenceOptions, LevelOption {
}
interface ActualOverExpected {
    readonly actual: number;
    readonly expected: number;
    readonly ratio: number | null;
    readonly lower: number | null;
    readonly upper: number | null;
}
interface YearSmr {
    readonly year: number;
    readonly actual: number;
    readonly expected: number;
    readonly smr: number | null;
    readonly lower: number | null;
    readonly upper: number | null;
    readonly pooledFrom: number | null;
    readonly pooledTo: number | null;
}
interface Smr {
    readonly kind: "smr";
    readonly actual: number;
    readonly expected: number;
    readonly smr: number;
    readonly lower: number;
    readonly upper: number;
    readonly level: number;
    readonly byYear: readonly YearSmr[];
    readonly warnings: readonly Warning[];
}
declare function smr(data: MortalityData, options?: SmrOptions & WeightOptions): Smr;
declare function smrRows(result: Smr): Pick<YearSmr, keyof YearSmr>[];
type ByAxis = number | {
    readonly age?: number;
    readonly year?: number;
};
interface PenalisedOptions extends Selection, LevelOption, WeightOptions {
    readonly order?: ByAxis;
    readonly lambda?: ByAxis;
    readonly criterion?: SmoothingCriterion;
}
interface PenalisedGraduation extends Graduation {
    readonly interval: RateInterval;
    readonly lambda: {
        readonly age: number | null;
        readonly year: number | null;
    };
    readonly order: {
        readonly age: number;
        readonly year: number;
    };
    readonly criterion: SmoothingCriterion | null;
    readonly weights: readonly (readonly number[])[];
    readonly deviance: number;
    readonly converged: boolean;
}
type DeviationGroup = {
    readonly age: number;
    readonly year: number;
    readonly lastAge: number;
    readonly lastYear: number;
    readonly actual: number;
    readonly expected: number;
    readonly deviation: number;
};
interface SignsTest {
    readonly positive: number;
    readonly negative: number;
    readonly expected: number;
    readonly pValue: number | null;
}
interface RunsTest {
    readonly runs: number;
    readonly expected: number | null;
    readonly pValue: number | null;
}
interface CheckOptions extends LevelOption {
    readonly minExpected?: number;
    readonly bandWidth?: number;
}
interface AgeBand extends ActualOverExpected {
    readonly age: number;
    readonly lastAge: number;
}
interface ChiSquareTest {
    readonly statistic: number;
    readonly df: number;
    readonly pValue: number | null;
}
interface GraduationChecks {
    readonly kind: "graduation-checks";
    readonly level: number;
    readonly total: ActualOverExpected;
    readonly byAge: readonly AgeBand[];
    readonly chiSquare: ChiSquareTest;
    readonly signs: SignsTest;
    readonly runs: RunsTest;
    readonly groups: readonly DeviationGroup[];
    readonly warnings: readonly Warning[];
}
type Checked = Graduation & Partial<Pick<PenalisedGraduation, "weights">>;
declare function checkGraduation(graduation: Checked, options?: CheckOptions): GraduationChecks;
declare function graduationCheckRows({ chiSquare, signs, runs }: GraduationChecks): {
    test: string;
    statistic: number;
    expected: number | null;
    pValue: number | null;
}[];
interface PSplineOptions extends PenalisedOptions {
    readonly knotSpacing?: ByAxis;
    readonly horizon?: number;
}
interface PSplineForecast {
    readonly rates: Surface<"m">;
    readonly interval: RateInterval;
    readonly history: Surface<"m">;
    readonly sex?: Sex;
    readonly converged: boolean;
    readonly warnings: readonly Warning[];
}
interface PSplineGraduation extends PenalisedGraduation {
    readonly method: "p-spline";
    readonly model: {
        readonly name: "m4";
    };
    readonly likelihood: "poisson";
    readonly logLik: number;
    readonly nParameters: number;
    readonly nObservations: number;
    readonly aic: number;
    readonly bic: number;
    readonly forecast: PSplineForecast | null;
}
declare function pSpline(data: MortalityData, options?: PSplineOptions): PSplineGraduation;
interface RatioGraduation extends Graduation {
    readonly referenceRates: Surface<"m">;
    readonly smr: Smr;
}
interface PartialSmrGraduation extends RatioGraduation {
    readonly method: "partial-smr";
    readonly heterogeneity: readonly (number | null)[];
}
declare function partialSmr(data: MortalityData, options?: SmrOptions): PartialSmrGraduation;
interface WhittakerOptions extends Selection {
    readonly order?: number;
    readonly lambda?: number;
}
interface WhittakerRatioOptions extends WhittakerOptions, SmrOptions {
}
interface WhittakerGraduation extends Graduation {
    readonly method: "whittaker";
    readonly order: number;
    readonly lambda: readonly number[];
}
interface WhittakerRatioGraduation extends RatioGraduation, Pick<WhittakerGraduation, "order" | "lambda"> {
    readonly method: "whittaker-ratio";
}
declare function whittaker(data: MortalityData, options?: WhittakerOptions): WhittakerGraduation;
declare function whittakerRatio(data: MortalityData, options?: WhittakerRatioOptions): WhittakerRatioGraduation;
interface WhittakerHendersonOptions extends PenalisedOptions, OtherPopulationOptions {
}
interface WhittakerHendersonGraduation extends PenalisedGraduation {
    readonly method: "whittaker-henderson";
    readonly referenceRates: Surface<"m"> | null;
    readonly smr: Smr | null;
}
declare function whittakerHenderson(data: MortalityData, options?: WhittakerHendersonOptions): WhittakerHendersonGraduation;
type AnyGraduation = PartialSmrGraduation | WhittakerGraduation | WhittakerRatioGraduation | WhittakerHendersonGraduation | PSplineGraduation;
interface GraduateOptions extends SmrOptions, PSplineOptions {
    readonly method?: GraduationMethod;
}
declare const graduationOptionNames: Readonly<Record<GraduationMethod, readonly (keyof GraduateOptions)[]>>;
declare function graduate(data: MortalityData, options?: GraduateOptions): AnyGraduation;
declare function graduatedData({ method, data, rates, warnings }: Graduation): MortalityData;
type GraduationRow = {
    readonly age: number;
    readonly year: number;
    readonly deaths: number | null;
    readonly exposure: number | null;
    readonly crude: number | null;
    readonly m: number | null;
    readonly q: number | null;
    readonly lower: number | null;
    readonly upper: number | null;
};
declare function graduationRows(graduation: Graduation & Partial<Pick<PSplineGraduation, "forecast">>): GraduationRow[];
declare function mape(estimates: RateSurface, truth: RateSurface): number;
declare function survivalArea(first: RateSurface, second: RateSurface): {
    signed: number;
    absolute: number;
};
interface LeeCarterParameters {
    readonly alpha: readonly number[];
    readonly beta: readonly number[];
    readonly kappa: readonly number[];
}
type LeeCarterInput = "raw" | "graduated";
type Case = {
    readonly population: number;
    readonly input: LeeCarterInput;
};
type ParameterErrorRow = Case & {
    readonly term: "alpha" | "beta";
    readonly age: number;
    readonly truth: number;
    readonly bias: number;
    readonly sd: number;
    readonly mse: number;
};
type SurvivalRow = Case & {
    readonly year: number;
    readonly area: number;
};
type SurvivalCurveRow = Case & {
    readonly year: number;
    readonly age: number;
    readonly truth: number;
    readonly estimate: number;
};
type LongevityGainRow = Case & {
    readonly from: number;
    readonly to: number;
    readonly truth: number;
    readonly bias: number | null;
};
interface SimulationOptions extends Selection {
    readonly populations?: readonly number[];
    readonly replicates?: number;
    readonly seed?: number;
}
interface TrueRatesOption {
    readonly rates?: RateSurface;
}
declare const shapes: {
    constant: () => number;
    increasing: (position: number) => number;
    "v-shape": (position: number) => number;
};
type Scenario = keyof typeof shapes;
interface ScenarioOptions extends SimulationOptions, TrueRatesOption {
    readonly scenarios?: readonly Scenario[];
    readonly discrepancies?: readonly number[];
}
type ScenarioRow = {
    readonly population: number;
    readonly scenario: Scenario;
    readonly discrepancy: number;
    readonly raw: number;
    readonly whittakerRatio: number;
    readonly partialSmr: number;
    readonly reference: number;
};
interface Simulation<Line> {
    readonly replicates: number;
    readonly seed: number;
    readonly rows: readonly Line[];
    readonly warnings: readonly Warning[];
}
declare function simulateScenarios(data: MortalityData, options?: ScenarioOptions): Simulation<ScenarioRow>;
type LeeCarterFitter = (data: MortalityData) => LeeCarterParameters;
interface LeeCarterSimulationOptions extends SimulationOptions {
    readonly history?: number;
    readonly survivalYears?: readonly number[];
}
type MapeRow = {
    readonly population: number;
    readonly raw: number;
    readonly leeCarter: number;
    readonly partialSmr: number;
    readonly graduatedLeeCarter: number;
    readonly failed: number;
};
interface LeeCarterSimulation extends Simulation<MapeRow> {
    readonly truth: LeeCarterParameters & {
        readonly rates: Surface<"m">;
    };
    readonly parameters: readonly ParameterErrorRow[];
    readonly survivalAreas: readonly SurvivalRow[];
    readonly survivalCurves: readonly SurvivalCurveRow[];
    readonly longevityGains: readonly LongevityGainRow[];
}
declare function simulateLeeCarter(data: MortalityData, fitter: LeeCarterFitter, options?: LeeCarterSimulationOptions): LeeCarterSimulation;
interface PoolingOptions extends SimulationOptions, TrueRatesOption {
    readonly histories?: readonly number[];
}
type PoolingRow = {
    readonly population: number;
    readonly history: number;
    readonly mape: number;
};
declare function simulatePooling(data: MortalityData, options?: PoolingOptions): Simulation<PoolingRow>;
export { type ActualOverExpected, type AgeBand, type AnyGraduation, type ByAxis, type CheckOptions, type ChiSquareTest, type DeviationGroup, type GraduateOptions, type Graduation, type GraduationChecks, type GraduationMethod, type GraduationRow, type LeeCarterFitter, type LeeCarterParameters, type LeeCarterSimulation, type LeeCarterSimulationOptions, type LongevityGainRow, type MapeRow, type PSplineForecast, type PSplineGraduation, type PSplineOptions, type ParameterErrorRow, type PartialSmrGraduation, type PenalisedGraduation, type PenalisedOptions, type PoolingOptions, type PoolingRow, type RateInterval, type RatioGraduation, type ReferenceOptions, type RunsTest, type Scenario, type ScenarioOptions, type ScenarioRow, type SignsTest, type Simulation, type SimulationOptions, type SmoothingCriterion, type Smr, type SmrOptions, type SurvivalCurveRow, type SurvivalRow, type WhittakerGraduation, type WhittakerHendersonGraduation, type WhittakerHendersonOptions, type WhittakerOptions, type WhittakerRatioGraduation, type WhittakerRatioOptions, type YearSmr, checkGraduation, graduate, graduatedData, graduationCheckRows, graduationMethods, graduationOptionNames, graduationRows, mape, pSpline, partialSmr, simulateLeeCarter, simulatePooling, simulateScenarios, smr, smrRows, survivalArea, whittaker, whittakerHenderson, whittakerRatio };
