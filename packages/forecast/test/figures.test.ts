import { annuity, price } from "@mort/annuities";
import type { RatePaths } from "@mort/core";
import { syntheticNational } from "@mort/data-hmd";
import { lifeExpectancy } from "@mort/life-tables";
import { expect, it } from "vitest";
import { forecast, forecastFigures } from "../src";

it("draws each path once for both figures, and gives what each gives alone", () => {
  const paths = forecast(syntheticNational(), { model: "m5", ages: [60, 95], paths: 100 });
  let draws = 0;
  const counted: RatePaths = {
    ...paths,
    reader(cells) {
      const read = paths.reader(cells);
      return (path, out) => {
        draws++;
        read(path, out);
      };
    },
  };
  const { rows, price: priced } = forecastFigures(counted);
  const { lower, upper } = lifeExpectancy(paths, { age: 65, cohort: paths.years[0] - 65 }).interval;
  expect(draws).toBe(100);
  expect(priced).toEqual(price(annuity({ age: 65 }), paths, { interest: 0.02 }));
  expect(rows[0]).toMatchObject({ lower, upper });
});
