import type { GpPrior } from "@mort/gaussian-process";
import { countryOf } from "../panel";
import { derivePriors, EARLY_YEAR, type Priors, priorSection } from "../priors";
import { withNumber } from "../priors/numbers";
import type { Context, Section, Study } from "../study";
import { elsewhereSection, everyAgeSection } from "./beyond";
import { casesOf, groups, SCHEME_DEATHS } from "./cases";
import { againstOutcomes, fans } from "./figures";
import { classicalMethods, gaussianProcess, type Result, tryOn } from "./methods";
import { PATHS } from "./scores";
import { scoreTable } from "./tables";

const GP = "Gaussian process";
const LEE_CARTER = "m1 (Lee-Carter)";

const notes = [
  "Up to 40 years of history. The classical models are projected by their defaults.",
  "Only the four populations with data from 1950 have a history this long ago, so these scores are the least sure.",
  `Twenty years of a random sample with ${SCHEME_DEATHS} deaths a year, judged on the whole population. The classical models are noise-corrected.`,
  "The same samples, each with 40 years of a larger neighbour as its reference. The classical models borrow from it, with parameter uncertainty.",
];

function figureSection(ours: readonly Result[], leeCarter: readonly Result[]): Section {
  const shown = ours.find(({ population }) => population.code === "EW") ?? ours[0];
  const ofSex = (sex: string): Result[] =>
    ours.filter(
      ({ population, data }) => population.code === shown.population.code && data.sex === sex,
    );
  return {
    heading: "Forecasts against outcomes",
    figures: [
      againstOutcomes("outcomes-gp", GP, ours),
      againstOutcomes("outcomes-m1", "Lee-Carter", leeCarter),
      ...["male", "female"].map((sex) => fans(ofSex(sex))),
    ],
    note: "Nations, over 15 years.",
  };
}

function originSection(ours: readonly Result[]): Section {
  const eras = [
    ["To 1989", 0, 1989],
    ["1996", 1990, 1996],
    ["2000-2003", 1997, 2003],
  ] as const;
  return {
    heading: "By the year of the forecast",
    table: scoreTable(
      "Origin",
      eras.map(([label, first, last]) => [
        label,
        ours.filter(({ origin }) => origin >= first && origin <= last),
      ]),
    ),
    note: "The Gaussian process, for nations over 15 years. Countries share their surprises, so the cases are worth far fewer independent trials than their number. Improvement quickened almost everywhere from the late 1990s to 2011, and forecasts made just before then priced too low together. An interval that holds 90% of the time can miss in most countries at once.",
  };
}

function sensitivitySection(ours: readonly Result[], { prior, plain, early }: Priors): Section {
  const row = (label: string, chosen: GpPrior, cases = ours) =>
    [
      `${label} (sd ${chosen.pace.sd}, ${chosen.pace.years} years)`,
      tryOn(
        cases,
        gaussianProcess(() => chosen),
      ),
    ] as const;
  const late = ours.filter(({ origin }) => origin > EARLY_YEAR);
  return {
    heading: "How much rests on the broad pace",
    table: scoreTable("The broad pace", [
      ["As in use", ours],
      row("By the plain marginal likelihood", plain),
      row(
        "A third larger",
        withNumber(prior, "pace.sd", Number(((4 / 3) * prior.pace.sd).toPrecision(2))),
      ),
      [`Origins after ${EARLY_YEAR}: as in use`, late],
      row(`Origins after ${EARLY_YEAR}: derived from the years up to it`, early, late),
    ]),
    note: `Nations, over 15 years. The size and persistence of the broad pace maximise the likelihood of deaths up to 30 years ahead, from origins since 1950, which take in the decades that are scored here. That likelihood, those origins and the rule that [a steady past is no promise](../methods/gaussian-process.md#paths) were each chosen with this panel's cover in view. Leaving a country out undoes none of that, so the cover above may be flattered, and [the other countries](#other-countries-and-times) are the fairer test. In the last row the pace's numbers come from deaths up to ${EARLY_YEAR} alone; the rest of the prior does not.`,
  };
}

export async function run(context: Context): Promise<Study> {
  const whole = await context.readPanel();
  const panel = context.quick
    ? whole.filter(({ code }) => ["DK", "EW", "SE"].includes(code))
    : whole;
  const priors = await derivePriors(context, panel);
  const methods = {
    [GP]: gaussianProcess(({ population }) => priors.without(countryOf(population.code))),
    ...classicalMethods,
  };
  const results = groups.map((group) => {
    const cases = casesOf(group, panel);
    const tried = Object.entries(methods).map(
      ([name, method]) => [name, tryOn(cases, method)] as const,
    );
    console.error(group.name, scoreTable("", tried).rows[0].join(" "));
    return new Map(tried);
  });
  const [ours, leeCarter] = [GP, LEE_CARTER].map((name) => results[0].get(name) ?? []);
  return {
    title: "The track record",
    credit:
      "the Human Mortality Database (CC BY 4.0) and Eurostat, most of them as Jens Robben's MultiMoMo assembled them, and of the UN's World Population Prospects 2017",
    introduction: `Each model is fitted to ages 55-90 of ${panel.length / 2} real populations, by sex, up to a past year. Its ${PATHS} paths are then judged on what happened: on death rates in five-year bands of age at four horizons, and on temporary cohort annuities at 2%. The Gaussian process is scored with each country left out of its own prior, and on [other countries and times](#other-countries-and-times) too. Its misses come [in the same years](#by-the-year-of-the-forecast).

- **CRPS** is the continuous ranked probability score of the logarithm, times 100. It is an error that rewards an honest interval, and lower is better.
- **Cover** is the share of outcomes within the 90% interval.
- **Bias** and **width** are those of the annuities. A negative bias means that they were priced too low.
- **Refused** counts cases in which the method stopped with an error. The other columns leave them out.`,
    sections: [
      ...groups.map(({ name }, i) => ({
        heading: name,
        table: scoreTable("Model", [...results[i]]),
        note: notes[i],
      })),
      figureSection(ours, leeCarter),
      originSection(ours),
      await elsewhereSection(context, methods[GP]),
      await everyAgeSection(context, methods[GP]),
      sensitivitySection(ours, priors),
      priorSection(priors.prior),
    ],
  };
}
