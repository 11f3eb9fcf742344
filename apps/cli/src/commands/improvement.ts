import { InputError, sequence } from "@mort/core";
import { toXtbml } from "@mort/data-hmd";
import { readScale } from "@mort/data-hmd/node";
import { pandemicWarnings } from "@mort/forecast";
import { smoothTrend } from "@mort/graduation";
import {
  convergeScale,
  type ImprovementScale,
  type LongTermRate,
  scaleFromRates,
  scaleRows,
  scaleSurface,
} from "@mort/life-tables";
import { type Command, InvalidArgumentError } from "commander";
import { addDataFlags, type DataFlags, loadAllYears } from "../flags/data";
import { obtainTrend } from "../flags/modelled";
import { listOf, parseInteger, parseNumber, parseRate, parseYears } from "../flags/parse";
import { isSavedPath } from "../flags/saved";
import { givenFlags } from "../flags/source";
import { holdsScale } from "../flags/standard-table";
import type { Charts } from "../output/charts";
import { addOutputFlags, emit, type OutputFlags } from "../output/emit";
import { fixed, textTable } from "../output/text";

interface Flags extends DataFlags, OutputFlags {
  readonly convergeFrom?: number;
  readonly longTermRate?: LongTermRate;
  readonly skipYears?: readonly number[];
  readonly smoothing?: number;
}

/** The improvement to start from, and the last year of it that is firm. */
interface Start {
  readonly scale: ImprovementScale;
  readonly lastSettledYear?: number;
  /** In a forecast, the last year before it. */
  readonly lastFittedYear?: number;
}

function parseLongTermRate(text: string): LongTermRate {
  if (!text.includes(":")) return parseRate(text);
  return listOf((pair) => {
    const [age, rate, extra] = pair.split(":");
    if (rate !== undefined && extra === undefined)
      return { age: parseNumber(age), rate: parseRate(rate) };
    throw new InvalidArgumentError(
      "Expected a rate, or ages with rates such as 62:0.0135,80:0.011.",
    );
  })(text);
}

async function startFromScale(path: string, flags: Flags, command: Command): Promise<Start> {
  const [idle] = givenFlags(command, "Data:", "Reading", "Smoothing:");
  if (idle)
    throw new InputError(
      "invalid-option",
      `${idle} has no effect on a scale or a saved forecast. Leave it out.`,
    );
  const { sex, sheet, encoding, delimiter, decimal } = flags;
  if (isSavedPath(path)) {
    const paths = await obtainTrend(path, { sex });
    const name = `${paths.plan.fit.data.label ?? "Improvement"}, as forecast by ${paths.plan.fit.model.name}`;
    return { scale: scaleFromRates(paths, { name }), lastFittedYear: paths.years[0] - 1 };
  }
  return { scale: await readScale(path, { sex, sheet, encoding, delimiter, decimal }) };
}

async function startFromData(path: string, flags: Flags): Promise<Start> {
  const data = await loadAllYears(path, flags);
  const { skipYears, smoothing } = flags;
  const trend = smoothTrend(data, {
    ages: flags.ages && [data.ages[0], data.ages[data.ages.length - 1]],
    years: flags.years,
    skipYears,
    smoothing,
  });
  const { years } = trend.rates;
  const name = `${data.label ?? "Improvement"}, smoothed over ${years[0]}-${years.at(-1)}`;
  const pandemic = pandemicWarnings(data, { skipYears }).filter((warning) =>
    warning.years?.some((year) => years.includes(year)),
  );
  const scale = scaleFromRates({ ...trend, warnings: [...pandemic, ...trend.warnings] }, { name });
  return { scale, lastSettledYear: trend.lastSettledYear };
}

/** At most `most` of the items, at round values, and the last. */
function thin(items: readonly number[], most: number): number[] {
  const step = [1, 2, 5, 10, 20].find((size) => items.length <= size * most) ?? 50;
  return items.filter((item, i) => item % step === 0 || i === items.length - 1);
}

function text({ name, sex, firstAge, firstYear, rates }: ImprovementScale): string {
  const ages = thin(sequence(firstAge, firstAge + rates.length - 1), 21);
  const first = firstYear ?? 0;
  const years = thin(sequence(first, first + rates[0].length - 1), 10);
  const table = textTable([
    ["Age", ...(firstYear === null ? ["Every year"] : years)],
    ...ages.map((age) => [
      age,
      ...years.map((year) => fixed(100 * rates[age - firstAge][year - first])),
    ]),
  ]);
  const carried = firstYear === null ? "" : " The last year carries on.";
  return `${name}\nYearly fall in q${sex && sex !== "total" ? ` for ${sex}s` : ""}, in per cent.${carried} --out writes every value.\n\n${table}`;
}

function charts(scale: ImprovementScale, from: number | null): Charts {
  const words = { title: "Yearly improvement in mortality", subtitle: scale.name };
  const points = scaleRows(scale).map(({ age, improvement }) => ({ x: age, y: 100 * improvement }));
  return {
    map: (plot) =>
      scale.firstYear === null
        ? plot.lineChart(points, { ...words, x: "Age", y: "Yearly improvement (%)", baseline: 0 })
        : plot.heatMap(scaleSurface(scale), {
            ...words,
            projectedFrom: from === null ? undefined : from + 1,
          }),
  };
}

async function run(path: string, flags: Flags, command: Command): Promise<void> {
  const { longTermRate = null, convergeFrom } = flags;
  if (longTermRate === null && convergeFrom !== undefined) {
    throw new InputError(
      "invalid-option",
      "--converge-from needs a --long-term-rate to converge to.",
    );
  }
  const start = await (isSavedPath(path) || (await holdsScale(path, flags))
    ? startFromScale(path, flags, command)
    : startFromData(path, flags));
  const scale =
    longTermRate === null
      ? start.scale
      : convergeScale(start.scale, {
          from: convergeFrom ?? start.lastSettledYear ?? start.lastFittedYear,
          longTermRate,
        });
  const { kind, name, sex = null, warnings, convergesFrom = null } = scale;
  await emit(flags, {
    warnings,
    text: () => text(scale),
    json: () => ({ kind, name, sex, convergesFrom, longTermRate, rows: scaleRows(scale) }),
    rows: () => scaleRows(scale).map((row) => (sex ? { sex, ...row } : row)),
    xtbml: () => toXtbml(scale),
    charts: charts(scale, convergesFrom ?? start.lastFittedYear ?? null),
  });
}

export function define(command: Command): void {
  command.description(
    "Give the yearly improvement in mortality by age and year, smoothed from deaths and exposures or read from a scale, and converge it to a long-term rate. A .csv, .xlsx or .xml result reads back as --improvement.",
  );
  addDataFlags(command, { ages: "20-95", years: "the latest 50" });
  command.registeredArguments[0].description =
    "deaths and exposures, a scale of improvement, or a saved forecast or fit";
  command
    .optionsGroup("Smoothing:")
    .option("--skip-years <years>", "years to give no weight, such as 2020-2022", parseYears)
    .option(
      "--smoothing <factor>",
      "10 is smoother than usual, and 0.1 rougher (default: 1)",
      parseNumber,
    )
    .optionsGroup("Convergence:")
    .option(
      "--long-term-rate <rate>",
      "one rate, such as 0.015, or rates at ages, such as 62:0.0135,80:0.011,115:0",
      parseLongTermRate,
    )
    .option(
      "--converge-from <year>",
      "the last year to keep (default: two years before the data end, a forecast's last fitted, or a scale's last)",
      parseInteger,
    );
  addOutputFlags(command, { charts: ["map"], xtbml: true });
  command
    .addHelpText(
      "after",
      "\nExamples:\n  mort improvement hmd/USA --sex male --out map.svg" +
        "\n  mort improvement hmd/USA --sex male --long-term-rate 85:0.015,115:0 --out scale.csv",
    )
    .action(run);
}
