import { listSome } from "@mort/core";
import { HISTORY } from "@mort/forecast";
import { lineChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import type { Outlier } from "../analysis/diagnostics";
import type { Scope } from "../analysis/scope";
import { extentText, fixed, listed, percent } from "../format";
import { type Content, facts, figure, type Notes, paragraphs, table } from "./markup";

const MOST_OUTLIERS = 8;

function scopeInWords({ data, supplied, given }: Scope): string {
  const used = extentText(data);
  if (used === supplied) return `The data cover ${used}, and all of them are used.`;
  const why = given.years
    ? ""
    : ` Unless told otherwise, a long history is cut to its latest ${HISTORY} years, since an older trend says little about the next.`;
  return `The data cover ${supplied}. The forecast uses ${used}.${why}`;
}

function pandemicTable({ pandemic, skipYears, given }: Scope, isGp: boolean): Content {
  const years = [...new Set([...pandemic.data, ...pandemic.reference].map(({ year }) => year))];
  const sources = (["data", "reference"] as const).filter((name) => pandemic[name].length > 0);
  const entry = (name: (typeof sources)[number], year: number): string => {
    const found = pandemic[name].find((one) => one.year === year);
    return found
      ? `${percent(found.excess, 1)}${found.standsOut ? " (stands out)" : ""}`
      : fixed(null);
  };
  const rows = years.map((year) => [
    year,
    ...sources.map((name) => entry(name, year)),
    skipYears.includes(year) ? "no" : "yes",
  ]);
  return (
    years.length > 0 && [
      table(
        "Mortality above the trend from before 2020",
        ["Year", ...sources.map((name) => `In the ${name}`), "Used"],
        rows,
      ),
      paragraphs(
        "A year stands out if it is at least 3% above the trend, and further above it than the ups and downs of earlier years explain. " +
          (given.skipYears
            ? "The years to leave out were given."
            : isGp
              ? "The model gp keeps such a year, as a shock that fades. The classical models and tests leave it out."
              : "Such a year is left out, so that a passing shock does not set the long-term trend."),
      ),
    ]
  );
}

function outlierTable(outliers: readonly Outlier[]): Content {
  const rows = outliers
    .slice(0, MOST_OUTLIERS)
    .map(({ age, year, deaths, expected, residual }) => [
      age,
      year,
      fixed(deaths),
      fixed(expected, 1),
      fixed(residual, 1),
    ]);
  const part =
    outliers.length > MOST_OUTLIERS ? `: the furthest ${MOST_OUTLIERS} of ${outliers.length}` : "";
  return (
    rows.length > 0 && [
      table(
        `Cells far from the model${part}`,
        ["Age", "Year", "Deaths", "Expected", "Residual"],
        rows,
      ),
      paragraphs(
        "Each may be a real event, or an error in the deaths or the exposure. All are kept in the analysis.",
      ),
    ]
  );
}

export function dataSection(
  { scope, checks, fitCheck, forecast }: Analysis,
  notes: Notes,
): Content {
  const { data, skipYears } = scope;
  const found = (count: number): string =>
    count === 0 ? "none" : `${fixed(count)} (${percent(count / checks.cells)})`;
  const points = checks.levels.map(({ year, ratio }) => ({ x: year, y: ratio }));
  const chart = {
    title: "The level of mortality in each year",
    x: "Year",
    y: "Actual over expected deaths",
    baseline: 1,
  };
  return [
    paragraphs(
      scopeInWords(scope),
      "A cell is one age, or group of ages, in one year or group of years.",
    ),
    facts([
      ["Cells", fixed(checks.cells)],
      [
        "Exposure",
        data.exposureType === "central"
          ? "central (years lived)"
          : "initial (lives at the start of the year), less half the deaths",
      ],
      ["Missing, or with no exposure", found(checks.unusable)],
      ["With no deaths", found(checks.withoutDeaths)],
      ["With fractional deaths", found(checks.fractional)],
      ["With more deaths than years lived", found(checks.aboveOne)],
      ["Years when exposure moves by over a quarter", listSome(checks.exposureJumps, 10) || "none"],
      [
        "Years with no deaths, or hardly any, where many were expected",
        listed(scope.unreported.data) || "none",
      ],
      [
        "Years in use with mortality over a fifth below that of those around them",
        listed(checks.lightYears) || "none",
      ],
      ["Years left out", listed(skipYears) || "none"],
    ]),
    notes(data),
    points.length > 1 &&
      figure(
        (size) => lineChart(points, { ...chart, ...size }),
        "Each year's deaths, over those expected from its ages at the average rates of all the years.",
      ),
    pandemicTable(scope, forecast.result?.plan.fit.kind === "gp-fit"),
    outlierTable(fitCheck.result?.outliers ?? []),
  ];
}
