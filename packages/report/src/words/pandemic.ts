import { sequence, yearSpan } from "@mort/core";
import { PANDEMIC_YEARS } from "@mort/forecast";
import type { Analysis } from "../analysis/analyse";
import type { Basis } from "../analysis/basis";
import type { Scope } from "../analysis/scope";
import { listed } from "../format";
import { isSynthetic } from "./synthetic";

/** The years that the figures rest on, and those left out of them that have their deaths. */
function yearsBehind(basis: Basis, scope: Scope): Record<"used" | "skipped", number[]> {
  const isBorrowed = basis.type === "borrowed";
  const { data } = isBorrowed ? basis.fit.reference : basis.fit;
  const all = isBorrowed ? basis.referenceSkipYears : scope.skipYears;
  const unreported = scope.unreported[isBorrowed ? "reference" : "data"];
  return {
    used: sequence(...yearSpan(data)).filter((year) => !all.includes(year)),
    skipped: all.filter((year) => !unreported.includes(year)),
  };
}

/** Whether a check with the power to see a pandemic was made of this year. */
function wasChecked(year: number, { pandemic, size }: Scope): boolean {
  const telling = [...(size === "large" ? pandemic.data : []), ...pandemic.reference];
  return telling.some((one) => one.year === year);
}

function subject(years: readonly number[]): string {
  return `${listed(years)} ${years.length > 1 ? "are" : "is"}`;
}

function leftOutInWords(left: readonly number[], last: number, scope: Scope): string {
  const asked = left.filter((year) => scope.given.skipYears && scope.setAside.includes(year));
  const found = left.filter((year) => !asked.includes(year));
  return [
    asked.length > 0 && `${subject(asked)} left out, as was asked.`,
    found.length > 0 &&
      `${subject(found)} left out, since mortality then stood well above the trend from before the COVID-19 pandemic.`,
    last > Math.max(...left)
      ? "Any lasting effect enters only through the later years."
      : "The figures assume that there is no lasting effect.",
  ]
    .filter(Boolean)
    .join(" ");
}

function keptInWords(kept: readonly number[], scope: Scope): string | false {
  if (isSynthetic(scope.data)) return false;
  const checks = [...scope.pandemic.data, ...scope.pandemic.reference];
  const high = kept.filter((year) => checks.some((one) => one.year === year && one.standsOut));
  const unsure = kept.filter((year) => !high.includes(year) && !wasChecked(year, scope));
  const sentences = [
    high.length > 0 &&
      `${subject(high)} included, though mortality then stood well above the trend from before the COVID-19 pandemic. The figures may be too low.`,
    unsure.length > 0 &&
      `${subject(unsure)} included, in spite of the COVID-19 pandemic. If deaths were unusually high then, the figures may be too low.`,
  ].filter(Boolean);
  return sentences.length > 0 && sentences.join(" ");
}

/** What the figures assume about the COVID-19 pandemic, where that calls for care. */
export function pandemicCaution({ scope, basis }: Analysis): string | false {
  if (!basis.result) return false;
  const { used, skipped } = yearsBehind(basis.result, scope);
  const [kept, left] = [used, skipped].map((years) =>
    PANDEMIC_YEARS.filter((year) => years.includes(year)),
  );
  const last = used[used.length - 1];
  if (left.length > 0) {
    return [leftOutInWords(left, last, scope), keptInWords(kept, scope)].filter(Boolean).join(" ");
  }
  if (last < PANDEMIC_YEARS[0] && !isSynthetic(scope.data)) {
    return `The figures rest on data up to ${last}. Nothing since then is allowed for, the COVID-19 pandemic included.`;
  }
  return keptInWords(kept, scope);
}
