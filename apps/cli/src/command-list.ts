import type { Command } from "commander";

/** A command whose module adds its flags and its action, or a group of commands. */
type Entry = { readonly name: string; readonly summary: string } & (
  | { readonly load: () => Promise<{ define: (command: Command) => void }> }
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
    load: () => import("./commands/report"),
  },

  {
    name: "forecast",
    summary: "Forecast life expectancy and an annuity, with no model to choose",
    load: () => import("./commands/forecast"),
  },

  // A scheme's own records
  {
    name: "expose",
    summary: "Turn member records into deaths and exposures",
    load: () => import("./commands/expose"),
  },
  {
    name: "experience",
    summary: "Compare a scheme's deaths with a table, a population or a law",
    load: () => import("./commands/experience"),
  },

  // Data
  {
    name: "data",
    summary: "Check, group or convert deaths and exposures",
    load: () => import("./commands/data"),
  },
  {
    name: "fetch",
    summary: "Download a country from the Human Mortality Database",
    load: () => import("./commands/fetch"),
  },

  // Models
  { name: "fit", summary: "Fit a model", load: () => import("./commands/fit") },
  {
    name: "compare",
    summary: "Fit several models to the same cells, and rank them",
    load: () => import("./commands/compare"),
  },

  // Smoothing
  {
    name: "graduate",
    summary: "Smooth crude death rates",
    load: () => import("./commands/graduate"),
  },

  // Projection
  {
    name: "project",
    summary: "Project death rates, with intervals",
    load: () => import("./commands/project"),
  },
  {
    name: "calibrate",
    summary: "Measure how honest projection intervals are at a population size",
    load: () => import("./commands/calibrate"),
  },

  {
    name: "li-lee",
    summary: "Fit and project several populations so that they do not drift apart",
    load: () => import("./commands/li-lee"),
  },

  // Tables and prices
  {
    name: "life-table",
    summary: "Make a period or cohort life table",
    load: () => import("./commands/life-table"),
  },
  {
    name: "annuity",
    summary: "Price an annuity, life insurance or a pure endowment",
    load: () => import("./commands/annuity"),
  },
  {
    name: "value",
    summary: "Value a list of members' pensions, and split the risk",
    load: () => import("./commands/value"),
  },

  {
    name: "improvement",
    summary: "Measure past improvement, and converge it to a long-term rate",
    load: () => import("./commands/improvement"),
  },

  // Uncertainty
  {
    name: "bootstrap",
    summary: "Refit to resampled deaths, and see how the estimates vary",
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
        load: () => import("./commands/test-lrt"),
      },
      {
        name: "power",
        summary: "The power of that test, and what an undetected shift costs",
        load: () => import("./commands/test-power"),
      },
      // Of a model's fit
      {
        name: "residuals",
        summary: "Test a model's residuals on rolling windows, or rank several models by them",
        load: () => import("./commands/test-residuals"),
      },
      {
        name: "dispersion",
        summary: "Ask whether a simple trend is enough for a population",
        load: () => import("./commands/test-dispersion"),
      },
    ],
  },
  {
    name: "backtest",
    summary: "Forecast from past years, and score the forecasts against what happened",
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
    else (await entry.load()).define(command);
  }
}
