import { annuity, price, type SimulatedPrice } from "@mort/annuities";
import { summariseBootstrap } from "@mort/bootstrap";
import {
  ageSpan,
  type MortalityData,
  mergeWarnings,
  type Range,
  type Surface,
  type Warning,
  yearSpan,
} from "@mort/core";
import { syntheticNational, syntheticScheme } from "@mort/data-hmd";
import { parameterRows, type Refits } from "@mort/fitting";
import {
  type FigureRow,
  type Forecast,
  type ForecastPlan,
  type ForecastProjection,
  forecast,
  forecastFigures,
  planForecast,
  populationsOf,
  project,
  residuals,
} from "@mort/forecast";
import type { ParameterBand } from "@mort/plot";
import { type Analysis, type AnalysisOptions, analyse } from "@mort/report";
import { fraction, given, itemsOf, type NumberField } from "../fields";
import { dataFile } from "../sources/example-file";
import { describeData } from "../sources/inspect";
import { readPopulation } from "../sources/read";
import { onProgress } from "../work/progress";
import type { Example, PopulationForm, Pricing } from "./form";

/** A fit, with all that is shown of it. */
export interface Fitting {
  readonly plan: ForecastPlan;
  /** The cells that were fitted, of the data and of any reference. */
  readonly populations: readonly string[];
  readonly residuals: Surface;
  /** Of a classical model's parameters: standard errors, or a bootstrap's 90% intervals. */
  readonly bands: readonly ParameterBand[];
  /** Those that the paths follow, after a bootstrap. */
  readonly refits?: Refits;
  readonly warnings: readonly Warning[];
}

export interface Outlook extends Pick<Forecast, "longRunPace" | "warnings"> {
  readonly lifeExpectancy: FigureRow;
  readonly price: SimulatedPrice;
  readonly projection: ForecastProjection;
}

/** Enough for the bands of a chart. */
const CHART_PATHS = 1000;

function rangeOf(first: NumberField, last: NumberField, whole: Range): Range | undefined {
  if (first === "" && last === "") return undefined;
  return [given(first) ?? whole[0], given(last) ?? whole[1]];
}

async function questionOf(
  form: PopulationForm,
): Promise<[MortalityData, Pick<AnalysisOptions, "reference" | "ages" | "years" | "skipYears">]> {
  const data = await readPopulation(form.data, given(form.data.sex));
  const reference =
    form.reference.files.length > 0
      ? await readPopulation(form.reference, given(form.reference.sex) ?? data.sex)
      : undefined;
  return [
    data,
    {
      reference,
      ages: rangeOf(form.firstAge, form.lastAge, ageSpan(data)),
      years: rangeOf(form.firstYear, form.lastYear, yearSpan(data)),
      // Anything but a year becomes NaN, which is refused.
      skipYears: itemsOf(form.skipYears, /[\s,;]/)?.map(Number),
    },
  ];
}

export const populationTasks = {
  populationExample(name: Example): { data: File[]; reference: File[] } {
    const nation = [dataFile("synthetic-national.csv", syntheticNational())];
    if (name === "nation") return { data: nation, reference: [] };
    return { data: [dataFile("synthetic-scheme.csv", syntheticScheme())], reference: nation };
  },

  async fit(form: PopulationForm): Promise<Fitting> {
    onProgress({ step: "Reading the data", done: 0, total: 4 });
    const [data, options] = await questionOf(form);
    onProgress({ step: "Fitting", done: 1, total: 4 });
    const periodProcess = given(form.periodProcess);
    const plan = planForecast(data, { ...options, model: form.model, periodProcess });
    return {
      plan,
      populations: populationsOf(plan).map(describeData),
      residuals: residuals(plan),
      bands: plan.fit.kind === "fit" ? parameterRows(plan.fit) : [],
      warnings: [],
    };
  },

  withRefits(fitting: Fitting, refits: Refits): Fitting {
    const { parameters, warnings } = summariseBootstrap(refits, { level: 0.9 });
    // The noise-corrected process has the sampling noise in it already; refits would count it twice.
    const isFollowed = fitting.plan.options.periodProcess !== "noise-corrected";
    return { ...fitting, bands: parameters, warnings, refits: isFollowed ? refits : undefined };
  },

  outlook({ plan, refits, warnings: earlier }: Fitting, pricing: Pricing): Outlook {
    onProgress({ step: "Simulating futures", done: 2, total: 4 });
    const options = { refits, longTermRate: fraction(pricing.longTermRate) };
    const interest = fraction(pricing.interest);
    const paths = forecast(plan, options);
    const figures = forecastFigures(paths, { age: given(pricing.age), interest });
    const [lifeExpectancy] = figures.rows;
    const { age } = lifeExpectancy;
    const priced =
      pricing.term === ""
        ? figures.price
        : price(annuity({ age, term: pricing.term }), paths, { interest: figures.price.interest });
    onProgress({ step: "Drawing", done: 3, total: 4 });
    return {
      lifeExpectancy,
      price: priced,
      projection: project(plan, { ...options, paths: CHART_PATHS }),
      longRunPace: paths.longRunPace,
      warnings: mergeWarnings(figures.warnings, priced.warnings, earlier),
    };
  },

  async analyse(form: PopulationForm, { plan }: Fitting, pricing: Pricing): Promise<Analysis> {
    const settings = {
      age: given(pricing.age),
      interest: fraction(pricing.interest),
      longTermRate: fraction(pricing.longTermRate),
      onProgress,
    };
    // Given data, the report would choose a classical model's process itself.
    if (form.model !== "gp") return analyse(plan, settings);
    const [data, options] = await questionOf(form);
    return analyse(data, { ...options, ...settings });
  },
};
