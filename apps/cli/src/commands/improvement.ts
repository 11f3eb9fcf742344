import type { Command } from "commander";
import { addOutputFlags } from "../output/emit";

export function define(command: Command): void {
  addOutputFlags(command);
}
