import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { anniversary, dayOfDecimalYear, decimalYear, exactAge, formatDay, parseDay } from "../src";

const day = (text) => parseDay("date", text);
const days = fc.integer({ min: day("1590-01-01"), max: day("2210-01-01") });

describe("the calendar", () => {
  it("agrees with JavaScript's own in UTC, and reads what it writes", () => {
    const property = fc.property(days, (one) => {
      expect(formatDay(one)).toBe(new Date(one * 86_400_000).toISOString().slice(0, 10));
      expect(day(formatDay(one))).toBe(one);
      expect(dayOfDecimalYear(decimalYear(one))).toBe(one);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it("gives a whole age on every birthday, and less on the day before", () => {
    const property = fc.property(days, fc.integer({ min: 1, max: 110 }), (birth, age) => {
      expect(exactAge(birth, anniversary(birth, age))).toBe(age);
      expect(Math.floor(exactAge(birth, anniversary(birth, age) - 1))).toBe(age - 1);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  it("counts each birthday of 29 February from the birth", () => {
    const birth = day("1944-02-29");
    const birthdays = [55, 56, 57].map((age) => formatDay(anniversary(birth, age)));
    expect(birthdays).toEqual(["1999-02-28", "2000-02-29", "2001-02-28"]);
    expect(exactAge(birth, day("2000-01-01"))).toBe(55 + 307 / 366);
  });

  it.each(["2023-02-29", "1900-02-29", "2024-13-01", "01/02/2024", 2024])("refuses %s", (text) => {
    expect(() => day(text)).toThrow(/must be a date/);
  });
});
