const NO_VALUE = "–";

export function fixed(value: number | null | undefined, decimals = 0): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value?.toLocaleString("en-GB", { ...digits, signDisplay: "negative" }) ?? NO_VALUE;
}

export function percent(share: number | null | undefined, decimals = 1): string {
  return typeof share === "number" ? `${fixed(100 * share, decimals)}%` : NO_VALUE;
}

export function signedPercent(share: number | null | undefined): string {
  return `${(share ?? 0) >= 0.0005 ? "+" : ""}${percent(share)}`;
}
