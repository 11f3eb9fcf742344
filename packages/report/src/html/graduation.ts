import { yearSpan } from "@mort/core";
import type { GraduationChecks } from "@mort/graduation";
import { graduationChart } from "@mort/plot";
import type { Analysis } from "../analysis/analyse";
import type { Smoothing } from "../analysis/smoothing";
import { exactPercent, fixed, listed, percent, pValueText, rangeText } from "../format";
import { type Content, figure, type Notes, paragraphs, shown, table } from "./markup";

function bandsTable({ byAge, level }: GraduationChecks): Content {
  const share = (ratio: number | null): string =>
    ratio === null ? fixed(null) : percent(ratio, 0);
  const rows = byAge.map(({ age, lastAge, actual, expected, ratio, lower, upper }) => [
    rangeText([age, lastAge]),
    fixed(actual),
    fixed(expected, 1),
    share(ratio),
    `${share(lower)} to ${share(upper)}`,
  ]);
  const header = ["Ages", "Actual", "Expected", "Ratio", `${exactPercent(level)} interval`];
  return table("Deaths against those expected at the graduated rates", header, rows);
}

function testsInWords({ chiSquare, signs, runs }: GraduationChecks): string | false {
  const made = Object.entries({ "chi-square": chiSquare, signs, runs }).filter(
    ([, test]) => test.pValue !== null,
  );
  const results = made.map(([name, { pValue }]) => `${pValueText(pValue)} (${name})`);
  const fails = made.some(([, { pValue }]) => (pValue ?? 1) < 0.01);
  const verdict = fails
    ? "One below 0.01 means that the smooth rates miss something in the deaths."
    : "None is below 0.01, so they find no clear fault.";
  return made.length > 0 && `The usual tests give p-values of ${listed(results)}. ${verdict}`;
}

function smoothingPart({ graduation, checks }: Smoothing): Content {
  const years = yearSpan(graduation.data);
  const pooled = years[1] > years[0] ? ", taken together" : "";
  const what = graduation.referenceRates ? "their ratio to the reference's rates" : "them";
  return [
    paragraphs(
      `These are the death rates of ${rangeText(years)}${pooled}. The Whittaker-Henderson method smooths ${what} across ages, as far as the data call for: here to the worth of ${fixed(graduation.effectiveDf, 1)} parameters. They show the latest experience, and the projection does not use them.`,
    ),
    figure((size) => graduationChart(graduation, size), "Raw rates are deaths over years lived."),
    bandsTable(checks),
    paragraphs(testsInWords(checks)),
  ];
}

export function graduationSection({ smoothing }: Analysis, notes: Notes): Content {
  return [shown(smoothing, smoothingPart), notes(smoothing.result?.checks)];
}
