import { mortalityData, randomStream, samplePoisson, selectData, sequence } from "@mort/core";
import { syntheticNational, syntheticScheme } from "@mort/data-hmd";
import { parseHTML } from "linkedom";
import { reportHtml, reportSummary } from "../src";

export const scheme = syntheticScheme();
export const nation = selectData(syntheticNational(), { years: [1993, 2022] });
export const olderNation = selectData(nation, { ages: [60, 95] });
export const quick = { paths: 200 };

/** Gompertz rates that fall by 2% a year. */
export const trueRate = (age, year) => 0.01 * Math.exp(0.1 * (age - 65) - 0.02 * (year - 2000));

/** Poisson deaths at `trueRate` times `factor`, with the same exposure in each cell. */
export function population({
  lives,
  ages = [60, 90],
  years = [2000, 2019],
  factor = (_age, _year) => 1,
  ...rest
}) {
  const random = randomStream(1, "test");
  const grid = { ages: sequence(...ages), years: sequence(...years) };
  const table = (value) => grid.ages.map((age) => grid.years.map((year) => value(age, year)));
  const deaths = table((age, year) =>
    samplePoisson(random, lives * trueRate(age, year) * factor(age, year)),
  );
  return mortalityData({ ...grid, deaths, exposure: table(() => lives), ...rest });
}

export const cautions = (analysis) => reportSummary(analysis).cautions.join("\n");

export function page(analysis, options) {
  const source = reportHtml(analysis, options);
  const { document } = parseHTML(source);
  return { source, document, text: (selector) => document.querySelector(selector).textContent };
}
