/** What a number field holds: "" while it is empty. */
export type NumberField = number | "";

/** The value of a field, or undefined for the library's default. */
export function given<Value>(field: Value | ""): Value | undefined {
  return field === "" ? undefined : field;
}

/** A field in per cent as a fraction, the very number that 0.041 or 4.1% is on the command line. */
export function fraction(percent: NumberField): number | undefined {
  return percent === "" ? undefined : Number((percent / 100).toPrecision(15));
}

/** The items of a field such as "pension, region". */
export function itemsOf(text: string, separator = /[,;]/): string[] | undefined {
  const items = text.split(separator).flatMap((item) => item.trim() || []);
  return items.length > 0 ? items : undefined;
}
