import type { Command } from "commander";
import { describeAnyFit } from "../output/borrowing";
import { describeProcesses } from "../output/processes";
import { addBorrowFlags, type BorrowFlags, obtainBorrowed } from "./borrow";
import type { DataFlags } from "./data";
import { addModelFlags, type ModelFlags, obtainFit } from "./model";
import {
  addProjectionFlags,
  addRefitFlags,
  describeRefits,
  obtainPaths,
  type ProjectionFlags,
} from "./projection";
import type { RateNeeds, Rates } from "./rates";

export interface ModelledFlags extends DataFlags, ModelFlags, BorrowFlags, ProjectionFlags {}

/** Adds the flags that turn deaths and exposures into fitted or projected rates. */
export function addModelledFlags(command: Command): void {
  addModelFlags(command);
  addBorrowFlags(command);
  addProjectionFlags(command, { horizon: "as many as needed" });
  addRefitFlags(command);
}

/** The fitted or projected rates that DATA and the flags describe. */
export async function obtainModelledRates(
  path: string,
  flags: ModelledFlags,
  needs: RateNeeds,
): Promise<Rates> {
  const fitted = (await obtainBorrowed(path, flags)) ?? (await obtainFit(path, flags));
  const { years, yearWidths } = fitted.data;
  const next = years[years.length - 1] + yearWidths[years.length - 1];
  const horizon = needs.lastYear(next) - next + 1;
  if (needs.kind === "fitted" || (needs.kind === "modelled" && horizon < 1)) {
    return { source: fitted, description: describeAnyFit(fitted) };
  }
  const paths = await obtainPaths(fitted, flags, Math.max(horizon, 1));
  return {
    source: paths,
    description: `${describeAnyFit(fitted)}${describeRefits(flags)}\n${describeProcesses(paths)}`,
  };
}
