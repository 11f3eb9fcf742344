import type { Command } from "commander";
import type { TableFlags } from "./standard-table";

/** The other sex's file, and what differs about its table. */
export interface OtherSexFlags {
  readonly otherSex?: string;
  readonly otherTablePart?: string;
  readonly otherImprovement?: string;
  readonly otherBeforeRetirement?: string;
}

export function addOtherTableFlags(command: Command): void {
  command
    .option("--other-table-part <part>", "with --other-sex: its --table-part, if that differs")
    .option("--other-improvement <source>", "with --other-sex: its --improvement, if that differs")
    .option(
      "--other-before-retirement <table>",
      "with --other-sex: its --before-retirement, if that differs",
    );
}

/** The flags that may differ for the other sex's table, each as given for it or else for the first. */
export function otherTableFlags(flags: TableFlags & OtherSexFlags): TableFlags {
  return {
    tablePart: flags.otherTablePart ?? flags.tablePart,
    improvement: flags.otherImprovement ?? flags.improvement,
    beforeRetirement: flags.otherBeforeRetirement ?? flags.beforeRetirement,
  };
}
