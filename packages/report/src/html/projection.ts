import { ageLabel, agePosition, type MortalityData, type Surface, selectSurface } from "@mort/core";
import type { StartGap } from "@mort/forecast";
import { fanChart, heatMap, priceChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import type { CentralFigures, Estimate, Headline } from "../analysis/figures";
import type { Outlook } from "../analysis/outlook";
import { exactPercent, fixed, percent, rangeText, signedPercent } from "../format";
import { WORDED_WARNINGS } from "../words/forecast-cautions";
import { paceInWords } from "../words/method";
import { type Content, figure, heading, type Notes, paragraphs, shown, table } from "./markup";

function ratesTable({ ages, rates, lower, upper, level, improvement }: Outlook): Content {
  const columns = [0, rates.years.length - 1];
  const rows = ages.map((age, i) => {
    const row = agePosition(rates, age);
    const entry = (column: number): string => {
      const at = ({ values }: Surface): number => 1000 * (values[row][column] ?? 0);
      const [central, low, high] = [rates, lower, upper].map((one) =>
        fixed(at(one), at(rates) < 1 ? 2 : 1),
      );
      return `${central} (${low} to ${high})`;
    };
    return [ageLabel(rates, row), ...columns.map(entry), percent(improvement[i], 1)];
  });
  const header = ["Age", ...columns.map((column) => rates.years[column]), "Yearly fall"];
  return table(`Deaths per 1,000 years lived, with ${exactPercent(level)} intervals`, header, rows);
}

function outlookPart(outlook: Outlook, data: MortalityData): Content {
  return [
    figure(
      (size) => fanChart(outlook, { ages: outlook.ages, data, ...size }),
      "The bands are for the underlying rates. The rates observed in any year will also scatter by chance.",
    ),
    ratesTable(outlook),
  ];
}

function startTable(start: readonly StartGap[]): Content {
  const rows = start.map(({ ages, gap, standardError }) => [
    rangeText(ages),
    signedPercent(gap),
    percent(standardError, 1),
  ]);
  return (
    rows.length > 0 && [
      table(
        `The starting rates against those observed in ${rangeText(start[0].years)}`,
        ["Ages", "Above the observed by", "Standard error"],
        rows,
      ),
      paragraphs(
        "The first projected rates are carried back along the trend to those years. A gap of up to twice its standard error can be chance in the deaths. A forecast also starts away from years that were unusually good or bad.",
      ),
    ]
  );
}

/** The ages shown run from here to 100, since the fast changes of childhood would take all the colours. */
const YOUNGEST_SHOWN = 50;

function improvementFigure(
  improvement: Surface<"improvement">,
  age: number,
  year: number,
): Content {
  const near = improvement.ages.filter((one) => one >= Math.min(age, YOUNGEST_SHOWN) && one <= 100);
  const part = selectSurface(
    improvement,
    near.length > 1 ? { ages: [near[0], near[near.length - 1]] } : {},
  );
  const chart = { title: "Improvement by age and year", projectedFrom: year };
  return figure(
    (size) => heatMap(part, { ...chart, ...size }),
    `The yearly fall in the death rate. This is the trend alone, without good and bad years or single years of birth.`,
  );
}

function rangesTable({ alone, settings }: Analysis, headline: Headline): Content {
  const entry = ({ estimate, lower, upper }: Estimate, decimals: number): string =>
    `${fixed(estimate, decimals)} (${fixed(lower, decimals)} to ${fixed(upper, decimals)})`;
  const row = (name: string, { lifeExpectancy, annuity }: Headline): string[] => [
    name,
    entry(lifeExpectancy, 1),
    entry(annuity, 2),
  ];
  return [
    table(
      `The headline figures, with ${exactPercent(settings.level)} intervals`,
      ["Basis", "Life expectancy", "Annuity"],
      [
        row("This report", headline),
        ...(alone?.result ? [row(`The data alone, from ${alone.result.year}`, alone.result)] : []),
      ],
    ),
    alone?.reason &&
      paragraphs(`There is no figure from the data alone to set beside it. ${alone.reason}`),
  ];
}

function sensitivityTable({ central, noImprovement, byInterest, year }: Headline): Content {
  const row = (name: string, { lifeExpectancy, annuity }: CentralFigures): string[] => [
    name,
    fixed(lifeExpectancy, 1),
    fixed(annuity, 2),
    signedPercent(annuity / central.annuity - 1),
  ];
  const rows = [
    row("As in this report", central),
    row(`No change in death rates after ${year}`, noImprovement),
    ...byInterest.map(({ interest, annuity }) =>
      row(`Interest of ${exactPercent(interest)}`, { ...central, annuity }),
    ),
  ];
  return [
    table(
      "What other assumptions would give",
      ["Assumption", "Life expectancy", "Annuity", "Change"],
      rows,
    ),
    paragraphs(
      "This table uses the central rates throughout. The headline annuity is the mean over the simulated futures, and so can differ a little from its first line.",
    ),
  ];
}

function valuePart(analysis: Analysis, headline: Headline): Content {
  const { annuity } = headline;
  const title = `Value of 1 a year for life from ${analysis.settings.age}`;
  return [
    rangesTable(analysis, headline),
    figure(
      (size) => priceChart(annuity, { title, ...size }),
      `Each of ${fixed(annuity.paths)} simulated paths gives one value. One in 200 of them is above ${fixed(annuity.oneIn200, 2)}, which is ${percent(annuity.oneIn200 / annuity.mean - 1, 1)} more than the mean.`,
    ),
    sensitivityTable(headline),
  ];
}

export function projectionSection(analysis: Analysis, notes: Notes): Content {
  const { outlook, headline, scope, forecast, improvement, settings } = analysis;
  return [
    heading("Death rates"),
    shown(outlook, (result) => outlookPart(result, scope.data)),
    startTable(forecast.result?.start ?? []),
    outlook.result && [
      heading("The pace of improvement"),
      paragraphs(paceInWords(analysis)),
      improvement.result &&
        improvementFigure(improvement.result, settings.age, outlook.result.rates.years[0]),
    ],
    heading("Life expectancy and the annuity"),
    shown(headline, (result) => valuePart(analysis, result)),
    notes({ warnings: analysis.warnings.filter(({ code }) => !WORDED_WARNINGS.includes(code)) }),
  ];
}
