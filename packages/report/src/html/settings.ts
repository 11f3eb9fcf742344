import type { MortalityData } from "@mort/core";
import { ageSpan, yearSpan } from "@mort/core";
import type { Processes } from "@mort/projection";
import { version } from "../../package.json";
import type { Analysis } from "../analysis/analyse";
import type { Basis } from "../analysis/basis";
import { exactPercent, extentText, fixed, listed, rangeText } from "../format";
import { type Content, facts, html, paragraphs } from "./markup";

type Fact = readonly [name: string, value: string];

function sourceText({
  label,
  sex,
  source,
}: Pick<MortalityData, "label" | "sex" | "source">): string {
  const release = source?.release && `release of ${source.release}`;
  return [label, sex, source?.name, release].filter(Boolean).join("; ");
}

function processFacts({ period, cohort }: Processes): Fact[] {
  const walk = period.process === "noise-corrected" ? "noise-corrected random walk" : "random walk";
  return [
    [
      "Period effects",
      `${listed(period.effects)}: ${walk} with drift, from ${rangeText(period.range)}, with uncertain drift and covariance`,
    ],
    ...cohort.map(
      ({ effect, order, range }): Fact => [
        "Cohort effect",
        `${effect}: ARIMA(${order}), from births in ${rangeText(range)}`,
      ],
    ),
  ];
}

function basisFacts(basis: Basis): Fact[] {
  const { name } = basis.fit.model;
  if (basis.type === "fixed")
    return [
      [
        "Model",
        `logit q as a ${name} in age, fitted to ${extentText(basis.fit.data)}; parametric bootstrap`,
      ],
    ];
  if (basis.type === "own") return [["Model", name], ...processFacts(basis.processes)];
  const skips =
    basis.referenceSkipYears.length > 0 ? `, without ${listed(basis.referenceSkipYears)}` : "";
  return [
    ["Model", name],
    ["Reference's fit", extentText(basis.fit.reference.data) + skips],
    ...processFacts(basis.processes),
  ];
}

/** The call that repeats the analysis. What the report chose, it will choose again. */
function callText({ scope, settings, reference, basis, models }: Analysis): string {
  const { data, given } = scope;
  const chosen = basis.result?.type === "borrowed" ? basis.result.referenceChoice : models.result;
  const options = {
    ages: given.ages ? ageSpan(data) : undefined,
    years: given.years ? yearSpan(data) : undefined,
    skipYears: given.skipYears ? scope.setAside : undefined,
    model: given.model ? chosen?.fit.model.name : undefined,
    borrow: given.borrow ? basis.result?.type === "borrowed" : undefined,
    ...settings,
    age: settings.age > ageSpan(data)[1] ? undefined : settings.age,
  };
  const pairs = Object.entries(options).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}: ${JSON.stringify(value)}`,
  );
  return `await analyse(data, { ${[...(reference ? ["reference"] : []), ...pairs].join(", ")} });`;
}

export function settingsSection(analysis: Analysis, command?: string): Content {
  const { scope, settings, reference, basis, headline } = analysis;
  const closure = headline.result?.annuity.closure;
  const optional = (name: string, value?: string | null): Fact[] => (value ? [[name, value]] : []);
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
      ...(basis.result ? basisFacts(basis.result) : []),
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
      ["Software", `mort ${version}`],
    ]),
    paragraphs("With the same data and the same version of mort, this gives the same report:"),
    html`<pre>${command ?? callText(analysis)}</pre>\n`,
    paragraphs(...[...citations].map((citation) => citation && `Source of data: ${citation}`)),
  ];
}
