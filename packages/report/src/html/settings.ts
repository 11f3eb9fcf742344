import type { MortalityData } from "@mort/core";
import { populationsOf } from "@mort/forecast";
import { version } from "../../package.json";
import type { Analysis } from "../analysis/analyse";
import type { ForecastFacts } from "../analysis/future";
import { exactPercent, extentText, fixed, listed, rangeText } from "../format";
import type { ReportOptions } from "./layout";
import { type Content, facts, html, paragraphs } from "./markup";

export type Fact = readonly [name: string, value: string];

function sourceText({
  label,
  sex,
  source,
}: Pick<MortalityData, "label" | "sex" | "source">): string {
  const release = source?.release && `release of ${source.release}`;
  return [label, sex, source?.name, release].filter(Boolean).join("; ");
}

export function optional(name: string, value?: string | null | false): Fact[] {
  return value ? [[name, value]] : [];
}

export const software: Fact = ["Software", `mort ${version}`];

export function code(introduction: string, text: string): Content {
  return [paragraphs(introduction), html`<pre>${text}</pre>\n`];
}

function forecastFacts({ plan, period, cohort = [], isSaved }: ForecastFacts): Fact[] {
  const [, reference] = populationsOf(plan);
  const { parameterUncertainty, longTermRate } = plan.options;
  const walk = period?.process === "random-walk" ? "random walk" : `${period?.process} process`;
  const known = parameterUncertainty ? "uncertain" : "taken as known";
  return [
    ["Model", plan.fit.model.name + (isSaved ? ", as saved" : "")],
    ...optional("Reference's fit", reference && extentText(reference)),
    ...optional("Long-term rate", typeof longTermRate === "number" && exactPercent(longTermRate)),
    ...optional(
      "Period effects",
      period &&
        `${listed(period.effects)}: ${walk} with drift, from ${rangeText(period.range)}; drift and covariance ${known}`,
    ),
    ...cohort.map(
      ({ effect, order, range }): Fact => [
        "Cohort effect",
        `${effect}: ARIMA(${order}), from births in ${rangeText(range)}`,
      ],
    ),
  ];
}

/** Options as the last argument of a call, after any that are written by name. */
export function optionsText(options: object, named?: string | false): string {
  const pairs = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}: ${JSON.stringify(value)}`,
  );
  const all = [...(named ? [named] : []), ...pairs];
  return all.length > 0 ? `, { ${all.join(", ")} }` : "";
}

/** The call that repeats the analysis. What the report chose, it will choose again. */
function analysisCall({ scope, settings, reference, forecast }: Analysis): string {
  const { isSaved, isBorrowed, replaced, options = {} } = forecast.result ?? {};
  const { model = replaced?.model, ages, years, longTermRate, force } = options;
  const skipYears = scope.given.skipYears ? scope.setAside : undefined;
  const borrow = scope.given.borrow ? isBorrowed : undefined;
  const given = { model, ages, years, skipYears, borrow, longTermRate, force, ...settings };
  return `await analyse(${isSaved ? "fitted" : "data"}${optionsText(given, reference !== null && !isSaved && "reference")});`;
}

function figuresCall(
  { options, isSaved, isBorrowed }: ForecastFacts,
  { settings }: Analysis,
): string {
  const { age, interest, level } = settings;
  const paths = `forecast(${isSaved ? "fitted" : "data"}${optionsText(options, isBorrowed && !isSaved && "reference")})`;
  return `forecastFigures(${paths}${optionsText({ age, interest, level })});`;
}

export function settingsSection(
  analysis: Analysis,
  { command, figureCommand }: ReportOptions,
): Content {
  const { scope, settings, reference, forecast, headline } = analysis;
  const closure = headline.result?.annuity.closure;
  const citations = new Set([scope.data.source?.citation, reference?.source?.citation]);
  return [
    facts([
      ["Data", sourceText(scope.data)],
      [
        "Cells",
        `${extentText(scope.data)}; ${fixed(scope.deaths)} deaths and ${fixed(scope.exposure)} years lived were used`,
      ],
      ["Years left out", listed(scope.skipYears) || "none"],
      ["Reference", reference ? sourceText(reference) : "none"],
      ...(forecast.result ? forecastFacts(forecast.result) : []),
      ...optional("Oldest ages", closure?.description),
      [
        "Annuity",
        `1 a year for life, yearly in arrears, from age ${settings.age}, at ${exactPercent(settings.interest)} interest`,
      ],
      [
        "Intervals",
        `${exactPercent(settings.level)}, from ${fixed(headline.result?.annuity.paths ?? settings.paths)} paths`,
      ],
      ["Seed", String(settings.seed)],
      software,
    ]),
    code(
      "With the same data and the same version of mort, this gives the same report:",
      command ?? analysisCall(analysis),
    ),
    headline.result &&
      forecast.result &&
      code(
        "This gives the same annuity, with every choice spelt out:",
        figureCommand ?? figuresCall(forecast.result, analysis),
      ),
    paragraphs(...[...citations].map((citation) => citation && `Source of data: ${citation}`)),
  ];
}
