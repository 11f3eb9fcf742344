import { ageLabel, type MortalityData } from "@mort/core";
import { type Fit, families } from "@mort/fitting";

type Entry = string | number | null;

/** A number to fixed decimals; a dash for none. */
export function fixed(value: number | null, decimals = 2): string {
  // What rounds to nothing has no sign.
  return value === null ? "-" : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
}

/** A number to significant digits; a dash for none. */
export function significant(value: number | null, digits = 4): string {
  return value === null ? "-" : value.toPrecision(digits);
}

/** A p-value, which may be too small to hold; a dash for none. */
export function pValueText(value: number | null, digits = 2): string {
  return value !== null && value < 1e-300 ? "< 1e-300" : significant(value, digits);
}

/** Aligned columns: the first to the left, the others to the right. The first row is the header. */
export function textTable(rows: readonly (readonly Entry[])[]): string {
  const texts = rows.map((row) => row.map((entry) => String(entry ?? "-")));
  const widths = texts[0].map((_, column) =>
    texts.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const pad = (text: string, column: number): string =>
    column === 0 ? text.padEnd(widths[0]) : text.padStart(widths[column]);
  return texts.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

/** "England and Wales, male, ages 50-89, 1961-2011". */
export function describeData(data: MortalityData): string {
  const oldest = ageLabel(data, data.ages.length - 1).replace(/^\d+-/, "");
  const last = data.years.length - 1;
  const years = [...new Set([data.years[0], data.years[last] + data.yearWidths[last] - 1])].join(
    "-",
  );
  return [data.label, data.sex, `ages ${data.ages[0]}-${oldest}`, years].filter(Boolean).join(", ");
}

/** Two lines that say what was fitted, and to what. */
export function describeFit({ model, likelihood, svd, data }: Fit): string {
  const settings = Object.entries(model.settings).map(([name, value]) => {
    if (name === model.profiled) return `${name} estimated at ${fixed(Number(value))}`;
    return value === true ? name : `${name} ${value}`;
  });
  const method = svd
    ? `singular value decomposition${svd.matchDeaths ? ", deaths matched" : ""}`
    : `${families[likelihood].label} likelihood`;
  return `${describeData(data)}\nModel ${[model.name, ...settings, `${model.link} link`, method].join(", ")}`;
}
