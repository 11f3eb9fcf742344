import type { TableFormat } from "@mort/data-hmd";
import type { DataFlags } from "./data";

export function formatOf({ encoding, delimiter, decimal }: DataFlags): TableFormat {
  return { encoding, delimiter, decimal };
}
