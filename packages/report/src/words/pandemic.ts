import { yearSpan } from "@mort/core";
import { isSynthetic } from "@mort/data-hmd";
import { PANDEMIC_YEARS, populationsOf } from "@mort/forecast";
import type { Analysis } from "../analysis/analyse";
import type { ForecastFacts } from "../analysis/future";
import type { Scope } from "../analysis/scope";
import { listed, percent } from "../format";

function subject(years: readonly number[]): string {
  return `${listed(years)} ${years.length > 1 ? "are" : "is"}`;
}

function leftOutInWords(left: readonly number[], last: number, scope: Scope): string | false {
  if (left.length === 0) return false;
  const stoodOut = [...scope.pandemic.data, ...scope.pandemic.reference].some(
    ({ year, standsOut }) => standsOut && left.includes(year),
  );
  const why =
    stoodOut && !scope.given.skipYears
      ? "since mortality then stood well above the trend from before the COVID-19 pandemic"
      : "as was asked";
  const effect =
    last > Math.max(...left)
      ? "Any lasting effect enters only through the later years."
      : "The figures assume that there is no lasting effect.";
  return `${subject(left)} left out, ${why}. ${effect}`;
}

/** Whether a check with the power to see a pandemic was made of this year. */
function wasChecked(year: number, { pandemic, size }: Scope): boolean {
  const telling = [...(size === "large" ? pandemic.data : []), ...pandemic.reference];
  return telling.some((one) => one.year === year);
}

/** A classical model takes a heavy year for a lasting step. */
function keptInWords(kept: readonly number[], scope: Scope): (string | false)[] {
  const checks = [...scope.pandemic.data, ...scope.pandemic.reference];
  const high = kept.filter((year) => checks.some((one) => one.year === year && one.standsOut));
  const unsure = kept.filter((year) => !high.includes(year) && !wasChecked(year, scope));
  return [
    high.length > 0 &&
      `${subject(high)} included, though mortality then stood well above the trend from before the COVID-19 pandemic. The figures may be too low.`,
    unsure.length > 0 &&
      !isSynthetic(scope.data) &&
      `${subject(unsure)} included, in spite of the COVID-19 pandemic. If deaths were unusually high then, the figures may be too low.`,
  ];
}

function shocksInWords({ shocks = [] }: ForecastFacts, last: number): string | false {
  const recent = shocks.filter(({ year }) => year > last - 10);
  const sizes = recent.map(
    ({ year, excess }) =>
      `${percent(Math.abs(excess), 0)} ${excess > 0 ? "above" : "below"} the trend in ${year}`,
  );
  return (
    recent.length > 0 &&
    `Deaths were ${listed(sizes)}. The forecast takes that for a shock that fades, as after a pandemic. If its effect lasts, the figures are too ${recent[0].excess > 0 ? "high" : "low"}.`
  );
}

/** What the figures assume about shocks such as the COVID-19 pandemic, where that calls for care. */
export function pandemicCaution({ scope, forecast: { result: facts } }: Analysis): string | false {
  if (!facts) return false;
  const populations = populationsOf(facts.plan);
  const last = Math.max(...populations.map((data) => yearSpan(data)[1]));
  const known = PANDEMIC_YEARS.filter(
    (year) =>
      populations.some(({ years }) => years.includes(year)) &&
      !scope.unreported.data.includes(year),
  );
  const left = known.filter((year) => scope.setAside.includes(year));
  const kept = known.filter((year) => !left.includes(year));
  const sentences = [
    last < PANDEMIC_YEARS[0] &&
      !isSynthetic(scope.data) &&
      `The figures rest on data up to ${last}. Nothing since then is allowed for, the COVID-19 pandemic included.`,
    leftOutInWords(left, last, scope),
    ...(facts.shocks ? [shocksInWords(facts, last)] : keptInWords(kept, scope)),
  ].filter(Boolean);
  return sentences.length > 0 && sentences.join(" ");
}
