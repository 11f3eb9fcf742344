import { randomStream } from "@mort/core";
import { expect, it } from "vitest";
import { fitArima } from "../src";

it("an automatic order that may not difference twice keeps its drift, and no root stands in", () => {
  const random = randomStream(3);
  let [level, pace] = [0, 0];
  const series = Array.from({ length: 60 }, () => {
    pace += 0.1 * random.normal() - 0.05;
    level += pace;
    return level;
  });
  expect(fitArima(series).order[1]).toBe(2);
  const { order, ar, constant } = fitArima(series, { maxDifferences: 1 });
  expect(order[1]).toBe(1);
  expect(constant).toBeLessThan(0);
  const [first = 0, second = 0] = ar;
  expect(1 - 1.25 * first - 1.25 ** 2 * second).toBeGreaterThan(0);
});
