import type { SchemeMember } from "@mort/annuities";
import { formatDay, InputError, parseDay, type Sex, type Warning } from "@mort/core";
import { type InputFile, isSynthetic, parseMembers, parseRecords } from "@mort/data-hmd";
import {
  type Experience,
  experience,
  ratingColumns,
  type SchemeAssumption,
} from "@mort/experience";
import { type Forecast, type ForecastPlan, forecast, planForecast } from "@mort/forecast";
import { type TableRates, tableRates } from "@mort/life-tables";
import { refuse } from "../analysis/options";
import { type Begin, giveWay, stepsOf } from "../analysis/progress";
import { attempt, done, type Step, skipped } from "../analysis/step";
import { impersonal, impersonalExperience } from "./impersonal";
import {
  basisNames,
  checkSchemeOptions,
  type EachSex,
  given,
  type SchemeOptions,
  studyNames,
  type Terms,
  termNames,
  type ValuationBasis,
} from "./options";

/** A scheme that is read and measured, ready to value. It holds the members, and so is personal. */
export interface PreparedScheme {
  readonly kind: "prepared-scheme";
  /** Against the table if there is one, and otherwise against the reference. */
  readonly experience: Experience;
  /** Beside a table, the same lives against the reference. */
  readonly againstReference: Step<Experience> | null;
  /** The forecast of each sex whose trend is one. */
  readonly trends: EachSex<ForecastPlan>;
  readonly hasSyntheticReference: boolean;
  /** The sources of the reference, to be credited. */
  readonly citations: readonly string[];
  readonly members: Step<readonly SchemeMember[]>;
  readonly terms: Terms;
  readonly basis: ValuationBasis;
  /** The options of the study that were set. */
  readonly study: Pick<SchemeOptions, (typeof studyNames)[number]>;
  /** Of reading the members. */
  readonly warnings: readonly Warning[];
}

export const PREPARING = [
  "Reading the records",
  "Forecasting the trend",
  "Measuring the experience",
] as const;

function entriesOf<Value>(each: EachSex<Value> = {}): [Sex, Value][] {
  return Object.entries(each).filter(([, value]) => value !== undefined) as [Sex, Value][];
}

/** The plan of each forecast that is needed: that which improves a table already, or the reference's. */
async function trendsOf({
  table,
  reference,
  signal,
}: SchemeOptions): Promise<EachSex<ForecastPlan>> {
  const trends: Partial<Record<Sex, ForecastPlan>> = {};
  const plans = new Map<object, ForecastPlan>();
  for (const [sex] of entriesOf<object>(table ?? reference)) {
    const own = table?.[sex];
    const improvement = (own?.table.generational ?? own?.options)?.improvement;
    if (typeof improvement === "object" && improvement.kind === "paths") {
      trends[sex] =
        (improvement as Forecast).plan ??
        refuse("Paths that improve a table must come from forecast().");
    }
    if (improvement !== undefined || !reference) continue;
    const data = reference[sex] ?? reference.total;
    if (!data) {
      const message = `The ${sex} table takes its trend from the reference, which has no ${sex} data. Give some (--other-reference).`;
      throw new InputError("sex-not-found", message);
    }
    await giveWay(signal);
    trends[sex] = plans.get(data) ?? planForecast(data);
    plans.set(data, trends[sex]);
  }
  return trends;
}

function tablesOf({ table }: SchemeOptions, trends: EachSex<ForecastPlan>): EachSex<TableRates> {
  const rates = entriesOf(table).map(([sex, { table: list, options }]) => {
    const plan = trends[sex];
    const improvement = options.improvement ?? (plan && forecast(plan));
    return [sex, tableRates(list, { ...options, improvement })];
  });
  return Object.fromEntries(rates);
}

/** Pensions are valued as they stand when the study ends. */
function dayAfter(last: string | null): string | undefined {
  return last === null ? undefined : formatDay(parseDay("to", last) + 1);
}

async function membersOf(
  file: InputFile,
  { amounts, assumption }: Experience,
  date: string | undefined,
  { members: own, memberSheet, memberColumns, reading = {}, sex }: SchemeOptions,
): Promise<Pick<PreparedScheme, "members" | "warnings">> {
  if (!own && amounts.length === 0) {
    const reason =
      "The records hold no pensions. Name their column (--columns pension=NAME), or give a list of members (--members).";
    return { members: skipped(reason), warnings: [] };
  }
  const { label, columns, sheet, ...format } = reading;
  const { members, warnings } = await parseMembers(own ?? file, {
    ...(own
      ? { sheet: memberSheet, columns: memberColumns }
      : { sheet, columns: { ...columns, ...memberColumns } }),
    ...format,
    sex,
    date,
    factors: ratingColumns(assumption as SchemeAssumption),
  });
  return { members: done(members), warnings: impersonal(warnings) };
}

/** `prepareScheme`, within a longer list of steps. */
export async function prepare(
  file: InputFile,
  options: SchemeOptions,
  begin: Begin<(typeof PREPARING)[number]>,
): Promise<PreparedScheme> {
  checkSchemeOptions(options);
  const { table, reference } = options;
  if (options.date !== undefined) parseDay("date", options.date);
  await begin("Reading the records");
  const records = await parseRecords(file, options.reading);
  await begin("Forecasting the trend");
  const trends = await trendsOf(options);
  await begin("Measuring the experience");
  const study = given(options, studyNames);
  const measured = experience(records, {
    ...study,
    ...(table ? { table: tablesOf(options, trends) } : { reference }),
  });
  const totals = { ...given(options, ["from", "to", "ages", "sex", "year", "level"]), by: [] };
  const date = options.date ?? dayAfter(measured.period.to);
  const populations = entriesOf(reference).map(([, data]) => data);
  return {
    kind: "prepared-scheme",
    experience: impersonalExperience(measured),
    againstReference:
      table && reference
        ? attempt(() => impersonalExperience(experience(records, { ...totals, reference })))
        : null,
    trends,
    hasSyntheticReference: populations.some(isSynthetic),
    citations: [...new Set(populations.flatMap(({ source }) => source?.citation ?? []))],
    terms: given({ ...options, date }, termNames),
    basis: given(options, basisNames),
    study,
    ...(await membersOf(file, measured, date, options)),
  };
}

/**
 * The slow first half of `analyseScheme`: it reads and checks the records, forecasts any reference,
 * and measures the experience.
 */
export function prepareScheme(file: InputFile, options: SchemeOptions): Promise<PreparedScheme> {
  return prepare(file, options, stepsOf(PREPARING, options ?? {}));
}
