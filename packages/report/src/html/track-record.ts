import { type LinePoint, lineChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import { AGES_BELOW_JUDGED } from "../analysis/earlier-forecast";
import type { TrackRecord } from "../analysis/track-record";
import { exactPercent, fixed, rangeText, signedPercent } from "../format";
import { type Content, figure, paragraphs, shown, table } from "./markup";

/** The years shown before the earliest forecast. */
const LEAD_IN = 10;

function recordChart({ ages, observed, forecasts }: TrackRecord, range: string): Content {
  const first = Math.min(...forecasts.map(({ origin }) => origin)) - LEAD_IN;
  const points: LinePoint[] = [
    ...observed.flatMap(({ year, rate }) =>
      year < first ? [] : { series: "What happened", x: year, y: rate },
    ),
    ...forecasts.toReversed().flatMap(({ origin, years }) =>
      years.map(({ year, estimate, lower, upper }) => ({
        series: `Forecast from ${origin}`,
        x: year,
        y: estimate,
        lower,
        upper,
      })),
    ),
  ];
  const chart = {
    title: `Past forecasts of the death rate at ages ${rangeText(ages)}`,
    x: "Year",
    y: "Deaths per 1,000 years lived",
  };
  return figure(
    (size) => lineChart(points, { ...chart, ...size }),
    `Each band is a forecast's ${range}. The rates are standardised, so that a change in the mix of ages does not move them.`,
  );
}

function recordPart(record: TrackRecord, { settings, forecast, scope }: Analysis): Content {
  const range = `${exactPercent(settings.level)} range`;
  const rows = record.forecasts.map(({ origin, deaths, years }) => [
    origin,
    fixed(deaths.estimate),
    `${fixed(deaths.lower)} to ${fixed(deaths.upper)}`,
    fixed(deaths.observed),
    signedPercent(deaths.observed / deaths.estimate - 1),
    `${years.filter(({ observed, lower, upper }) => observed >= lower && observed <= upper).length} of ${years.length}`,
  ]);
  const isGp = forecast.result?.plan.fit.kind === "gp-fit";
  const youngest = record.ages[0] - AGES_BELOW_JUDGED;
  const ages = isGp && scope.data.ages[0] < youngest ? `, from age ${youngest},` : "";
  return [
    paragraphs(
      `The same model was fitted afresh${ages} with only the data known at the end of each year below${forecast.result?.isBorrowed ? ", those of the reference too" : ""}. Its forecast is set against the deaths that followed, given the years lived. The ranges include chance in those deaths.`,
    ),
    recordChart(record, range),
    table(
      `Deaths at ages ${rangeText(record.ages)} since each forecast`,
      ["Data up to", "Forecast", range, "Happened", "Difference", "Years in range"],
      rows,
    ),
    paragraphs(
      ...record.missing.map(
        ({ yearsAgo, reason }) => `There is none from ${yearsAgo} years ago. ${reason}`,
      ),
      `Fewer deaths than forecast mean that an annuity would have been priced too low. These forecasts overlap, so they are a check and not a proof.${isGp ? " What gp expects beforehand was drawn from the history of many countries, which includes some of these years." : ""}`,
    ),
  ];
}

export function trackRecordSection(analysis: Analysis): Content {
  return shown(analysis.trackRecord, (record) => recordPart(record, analysis));
}
