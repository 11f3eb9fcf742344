import { createSurface } from "@mort/core";
import { expect, it } from "vitest";
import { heatMap, lineChart } from "../src";

it("maps improvement in per cent on one key, and marks where the future starts", () => {
  const surface = createSurface("improvement", { ages: [60], years: [2020, 2021] }, [
    [0.012, 0.013],
  ]);
  const svg = heatMap(surface, { projectedFrom: 2021 });
  for (const words of [">−3%<", ">1.5%<", "Projected from 2021"]) expect(svg).toContain(words);
  expect(heatMap(surface, { projectedFrom: 2030 })).not.toContain("Projected from");
});

it("draws the named series as dots", () => {
  const points = [1, 2, 3].map((x) => ({ series: "seen", x, y: x }));
  const circles = (dots) => lineChart(points, { x: "x", y: "y", dots }).split("<circle").length - 1;
  // One is in the legend.
  expect([circles([]), circles(["seen"])]).toEqual([0, 4]);
});
