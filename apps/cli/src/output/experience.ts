import type { Experience, FactorRow, LawFits, Period, Ratio, RecordChecks } from "@mort/experience";
import { fixed, significant, textTable } from "./text";

export function whole(value: number | null, decimals = 0): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value === null ? "-" : value.toLocaleString("en-GB", digits);
}

export function sexName(sex: string): string {
  return sex === "total" ? "all" : sex;
}

export function describeStudy({ label, period }: { label: string; period: Period }): string {
  const limits = [period.from && `from ${period.from}`, period.to && `to ${period.to}`];
  return [label, limits.filter(Boolean).join(" ")].filter(Boolean).join(", ");
}

/** What became of the records and their deaths. */
export function checksText(checks: RecordChecks | null): string {
  if (!checks) return "";
  const { recordsRead, recordsUsed, deathsRead, deathsUsed, findings } = checks;
  const totals = `Records: ${whole(recordsRead)} read, ${whole(recordsUsed)} used. Deaths: ${whole(deathsRead)} read, ${whole(deathsUsed)} used.`;
  if (findings.length === 0) return `${totals} The checks found no faulty record.`;
  const lines = findings.map(({ problem, action, records, deaths }) => [
    `${problem}: ${action}`,
    whole(records),
    whole(deaths),
  ]);
  return `${totals}\n\n${textTable([["Records with", "Number", "Deaths not used"], ...lines])}`;
}

const percent = (share: number | null): string =>
  share === null ? "-" : `${fixed(100 * share, 1)}%`;
const intervalHeading = (level: number): string =>
  `${Number((100 * level).toPrecision(6))}% interval`;

function ratioCells({ ratio, lower, upper }: Ratio): string[] {
  return [percent(ratio), ratio === null ? "-" : `${percent(lower)} to ${percent(upper)}`];
}

function totalsTable({ lives, amounts, level }: Experience): string {
  const lines = Object.entries({ lives, amounts }).flatMap(([weight, rows]) =>
    rows.map((row) => [
      `${sexName(row.sex)}, by ${weight}`,
      whole(row.actual),
      whole(row.expected, weight === "lives" ? 1 : 0),
      ...ratioCells(row),
      fixed(row.credibility),
      percent(row.multiplier),
    ]),
  );
  return textTable([
    ["", "Actual", "Expected", "A/E", intervalHeading(level), "Credibility", "Multiplier"],
    ...lines,
  ]);
}

function groupTable({ groups, amounts, lives, level }: Experience, by: string): string {
  const own = groups.filter((row) => row.by === by);
  const lines = own
    .filter(({ weight }) => weight === "lives")
    .map((row) => {
      const twin = own.find(
        ({ weight, sex, group }) => weight === "amounts" && sex === row.sex && group === row.group,
      );
      const byAmounts = twin ? ratioCells(twin) : ["-", "-"];
      const name = lives.length > 1 ? `${sexName(row.sex)}, ${row.group}` : row.group;
      return [
        name,
        whole(row.deaths),
        whole(row.expected, 1),
        ...ratioCells(row),
        ...(amounts.length > 0 ? byAmounts : []),
      ];
    });
  const header = [`By ${by}`, "Deaths", "Expected", "A/E", intervalHeading(level)];
  return textTable([
    [...header, ...(amounts.length > 0 ? ["By amounts", intervalHeading(level)] : [])],
    ...lines,
  ]);
}

function factorTable(title: string, factors: readonly FactorRow[], level: number): string {
  if (factors.length === 0) return "";
  const lines = factors.map((row) => [
    `${row.factor} ${row.level}, against ${row.against}`,
    fixed(row.estimate, 4),
    fixed(row.standardError, 4),
    fixed(row.multiplier, 3),
    `${fixed(row.lower, 3)} to ${fixed(row.upper, 3)}`,
  ]);
  return textTable([
    [title, "Estimate", "Std error", "Multiplier", intervalHeading(level)],
    ...lines,
  ]);
}

function assumptionText({ assumption }: Experience): string {
  if (!assumption)
    return "Expected deaths are q times initial exposure. An assumption needs central exposure.";
  const levels = assumption.levels.map(({ sex, multiplier, levelError }) =>
    levelError === 0
      ? `  ${sexName(sex)}: not adjusted, since no such life was studied`
      : `  ${sexName(sex)}: ${percent(multiplier)} of the expected force, with a standard error of ${percent(multiplier * levelError)}`,
  );
  const rated = assumption.factors.map(({ factor }) => factor).join(" and ");
  const heading = `The assumption, by ${assumption.weight}${rated && `, with members rated by ${rated}`} (--out FILE.json saves it):`;
  return [heading, ...levels].join("\n");
}

/** `by` names the groupings to print. */
export function experienceText(result: Experience, by: readonly string[]): string {
  const { bases, level, logLik, aic, factors } = result;
  const against = bases.map(
    ({ sex, description }) =>
      `Expected${bases.length > 1 ? `, ${sexName(sex)}` : ""}: ${description}`,
  );
  const fit =
    factors.length > 0 && logLik !== null
      ? `\nLog-likelihood ${fixed(logLik)}, AIC ${fixed(aic)}`
      : "";
  const parts = [
    [describeStudy(result), ...against].join("\n"),
    checksText(result.checks),
    totalsTable(result),
    ...by.map((name) => groupTable(result, name)),
    factorTable("Factors by lives", factors, level) + fit,
    factorTable("Factors by amounts", result.amountFactors, level),
    assumptionText(result),
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function lawsText(result: LawFits): string {
  const [best] = result.laws;
  const ranking = result.laws.map(({ law, logLik, aic }) => [
    law,
    fixed(logLik, 3),
    fixed(aic),
    fixed(aic - best.aic),
  ]);
  const parameters = best.parameters.map(({ parameter, estimate, standardError }) => [
    parameter,
    significant(estimate, 6),
    significant(standardError, 3),
  ]);
  const parts = [
    describeStudy(result),
    checksText(result.checks),
    textTable([["Law", "Log-likelihood", "AIC", "Above the best"], ...ranking]),
    `${best.law}: ${best.formula}\n${textTable([["Parameter", "Estimate", "Std error"], ...parameters])}`,
    factorTable(
      best.law === "hermite" ? "Factors at 50, fading to none at 110" : "Factors on exp(α)",
      best.factors,
      result.level,
    ),
  ];
  return parts.filter(Boolean).join("\n\n");
}
