import { sequence } from "@mort/core";
import { scaleFromRates, tableRates } from "@mort/life-tables";
import { expectClose } from "@mort/testing";
import { expect, it } from "vitest";
import { forecast } from "../src";
import { population, trueRate } from "./fixtures";

it("a bad base year does not shift a table that a gp forecast improves", () => {
  const data = population({ lives: 1e6, factor: (_, year) => (year === 2010 ? 1.2 : 1) });
  const improvement = forecast(data, { paths: 1, horizon: 5 });
  const q = (age, year) => -Math.expm1(-trueRate(age, year));
  const table = { firstAge: 60, q: sequence(60, 89).map((age) => q(age, 2010)) };
  const rates = tableRates(table, { baseYear: 2010, improvement });
  expect(rates.q(70, 2010)).toBe(q(70, 2010));
  expectClose(rates.q(70, 2020), q(70, 2020), { relative: 0.02 });
  const scale = scaleFromRates(improvement);
  expectClose(scale.rates[10][2010 - scale.firstYear], 0.02, { absolute: 0.01 });
});
