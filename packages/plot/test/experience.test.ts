import { describe, expect, it } from "vitest";
import { factorChart, lawChart, ratioChart } from "../src";

const ratio = (expected, value) => ({
  sex: "male",
  expected,
  ratio: value,
  lower: value / 2,
  upper: 2 * value,
});
const group = (name, expected, value) => ({
  by: "<b>",
  group: name,
  weight: "lives",
  ...ratio(expected, value),
});
const dots = (svg) => svg.match(/<circle/g).length;

describe("charts of a scheme's experience", () => {
  const result = {
    level: 0.9,
    lives: [ratio(50, 1)],
    amounts: [],
    groups: [group("a&b", 30, 1), group("c", 20, 0.8)],
  };

  it("leave out a group with few expected deaths, say so, and keep text as text", () => {
    const svg = ratioChart({ ...result, groups: [...result.groups, group("rare", 1, 9)] });
    expect(dots(svg)).toBe(dots(ratioChart(result)));
    expect(svg).toMatch(/fewer than 5 expected deaths/);
    expect(svg).toContain("a&#38;b");
    expect(svg).not.toMatch(/rare|<b>/);
  });

  it("refuse a grouping that the result lacks", () => {
    expect(() => ratioChart(result, { by: "region" })).toThrow(/one of/);
    expect(() => factorChart({ level: 0.9, factors: [] })).toThrow(/rating factors/);
  });

  it("name each factor's first level, and each law", () => {
    const factors = [
      { factor: "region", level: "South", against: "North", multiplier: 0.9, lower: 0.8, upper: 1 },
    ];
    expect(factorChart({ level: 0.9, factors })).toMatch(/>North<.*>South</s);
    const curve = [70, 71].map((age) => ({
      age,
      deaths: 2,
      exposure: 100,
      crude: 0.02,
      lower: 0.01,
      upper: 0.04,
      fitted: 0.02,
    }));
    expect(lawChart({ level: 0.9, laws: [{ law: "makeham-beard", curve }] })).toContain(
      "Makeham-Beard",
    );
  });
});
