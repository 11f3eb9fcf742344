#!/usr/bin/env node
import { InputError, MortError } from "@mort/core";
import { Command, CommanderError } from "commander";
import { version } from "../package.json";
import { addCommands, commands } from "./command-list";
import { loadOwnModels } from "./flags/own-models";
import { relaxChoices } from "./flags/parse";
import { printFailure } from "./output/print";

/** Prints an error and gives the exit status: 1 if the computation failed, 2 for bad input. */
function report(error: unknown): number {
  if (error instanceof CommanderError) {
    if (error.exitCode === 0) return 0;
    printFailure("usage", error.message.replace(/^error: /, ""));
    return 2;
  }
  if (error instanceof MortError) {
    console.error(`error: ${error.message}`);
    printFailure(error.code, error.message);
    return error instanceof InputError ? 2 : 1;
  }
  console.error("error: mort failed unexpectedly. This is a bug; please report it.\n", error);
  printFailure("internal-error", String(error));
  return 1;
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe before all is written.
  if (error.code === "EPIPE") return;
  const cause = error.code === "ENOSPC" ? "the disk is full" : error.message;
  console.error(`error: Cannot write the output: ${cause}.`);
  process.exitCode = 2;
});

const program = new Command("mort")
  .description(
    "Stochastic mortality modelling: from deaths and exposures to fits, projections and prices.",
  )
  .version(version)
  .exitOverride()
  .hook("preAction", (_, command) => loadOwnModels(command))
  .showHelpAfterError("Add --help to see the options.");

try {
  await addCommands(program, commands, process.argv.slice(2));
  relaxChoices(program);
  await program.parseAsync();
} catch (error) {
  process.exitCode ??= report(error);
}
