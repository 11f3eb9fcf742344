import type { Command } from "commander";
import { shortenHelp } from "./help";

/** A command whose module adds its flags and its action, or a group of commands. */
type Entry = { readonly name: string; readonly summary: string } & (
  | {
      /** The flags that --help shows, besides those of every command. Default: all. */
      readonly usual?: string;
      readonly load: () => Promise<{ define: (command: Command) => void }>;
    }
  | { readonly commands: readonly Entry[] }
);

export const commands: readonly Entry[] = [
  // The whole analysis
  {
    name: "demo",
    summary: "Write a report on a synthetic pension scheme",
    load: () => import("./commands/demo"),
  },
  {
    name: "report",
    summary: "Analyse a population, and write an HTML report",
    usual:
      "reference table other-sex base-year improvement other-improvement from to date long-term-rate age interest title",
    load: () => import("./commands/report"),
  },

  {
    name: "forecast",
    summary: "Forecast life expectancy and an annuity, with no model to choose",
    usual: "reference age interest long-term-rate",
    load: () => import("./commands/forecast"),
  },

  // A scheme's own records
  {
    name: "expose",
    summary: "Turn member records into deaths and exposures",
    usual: "from to exposure-type columns date-order faults",
    load: () => import("./commands/expose"),
  },
  {
    name: "experience",
    summary: "Compare a scheme's deaths with a table, a population or a law",
    usual:
      "from to table other-sex base-year improvement other-improvement reference by factors law columns",
    load: () => import("./commands/experience"),
  },

  // Data
  {
    name: "data",
    summary: "Check, group or convert deaths and exposures",
    usual: "exposures country sheet columns group-ages pool-from",
    load: () => import("./commands/data"),
  },
  {
    name: "fetch",
    summary: "Download a country from the Human Mortality Database",
    load: () => import("./commands/fetch"),
  },

  // Models
  {
    name: "fit",
    summary: "Fit a model",
    usual: "model reference skip-years rows",
    load: () => import("./commands/fit"),
  },
  {
    name: "compare",
    summary: "Fit several models to the same cells, and rank them",
    usual: "models nested skip-years reference with",
    load: () => import("./commands/compare"),
  },

  // Smoothing
  {
    name: "graduate",
    summary: "Smooth crude death rates",
    usual: "year method reference lambda",
    load: () => import("./commands/graduate"),
  },

  // Projection
  {
    name: "project",
    summary: "Project death rates, with intervals",
    usual: "model reference horizon level skip-years period-process long-term-rate",
    load: () => import("./commands/project"),
  },
  {
    name: "calibrate",
    summary: "Measure how honest projection intervals are at a population size",
    usual: "model scale histories horizon workers",
    load: () => import("./commands/calibrate"),
  },

  {
    name: "li-lee",
    summary: "Fit and project several populations so that they do not drift apart",
    usual: "with sexes countries horizon skip-years",
    load: () => import("./commands/li-lee"),
  },

  // Tables and prices
  {
    name: "life-table",
    summary: "Make a period or cohort life table",
    usual: "year cohort age groups model reference source base-year improvement",
    load: () => import("./commands/life-table"),
  },
  {
    name: "annuity",
    summary: "Price an annuity, life insurance or a pure endowment",
    usual:
      "term deferral timing frequency escalation interest year model reference skip-years source base-year improvement",
    load: () => import("./commands/annuity"),
  },
  {
    name: "value",
    summary: "Value a list of members' pensions, and split the risk",
    usual:
      "date retirement-age timing frequency escalation interest other-sex model reference base-year improvement sensitivities one-year rows",
    load: () => import("./commands/value"),
  },

  {
    name: "improvement",
    summary: "Measure past improvement, and converge it to a long-term rate",
    usual: "long-term-rate converge-from skip-years",
    load: () => import("./commands/improvement"),
  },

  // Uncertainty
  {
    name: "bootstrap",
    summary: "Refit to resampled deaths, and see how the estimates vary",
    usual: "model reference replicates bootstrap-type scale workers",
    load: () => import("./commands/bootstrap"),
  },

  // Evidence
  {
    name: "test",
    summary: "Test a model or a hypothesis",
    commands: [
      // Against a reference
      {
        name: "lrt",
        summary: "Likelihood ratio test against a reference or a larger model",
        usual: "model reference on within replicates",
        load: () => import("./commands/test-lrt"),
      },
      {
        name: "power",
        summary: "The power of that test, and what an undetected shift costs",
        usual: "model shift on scale replicates",
        load: () => import("./commands/test-power"),
      },
      // Of a model's fit
      {
        name: "residuals",
        summary: "Test a model's residuals on rolling windows, or rank several models by them",
        usual: "model models window adjust workers",
        load: () => import("./commands/test-residuals"),
      },
      {
        name: "dispersion",
        summary: "Ask whether a simple trend is enough for a population",
        usual: "age-shape transform skip-years replicates",
        load: () => import("./commands/test-dispersion"),
      },
    ],
  },
  {
    name: "backtest",
    summary: "Forecast from past years, and score the forecasts against what happened",
    usual: "model models reference window origins horizon workers",
    load: () => import("./commands/backtest"),
  },
];

/** Lists all commands, but loads only the one that the words name, so that mort starts quickly. */
export async function addCommands(
  parent: Command,
  entries: readonly Entry[],
  words: readonly string[],
): Promise<void> {
  const [chosen, ...rest] = words.filter((word, position) => position > 0 || word !== "help");
  for (const entry of entries) {
    const command = parent.command(entry.name).summary(entry.summary).description(entry.summary);
    if (entry.name !== chosen) continue;
    if ("commands" in entry) await addCommands(command, entry.commands, rest);
    else {
      (await entry.load()).define(command);
      if (entry.usual) shortenHelp(command, entry.usual);
    }
  }
}
