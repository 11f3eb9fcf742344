import {
  centralExposure,
  InputError,
  listSome,
  type MortalityData,
  mergeWarnings,
  mortalityData,
} from "@mort/core";
import { cellsWhere, type Graduation, placeName } from "./graduation";

/**
 * Data to fit any model to: the real exposures, with deaths replaced by exposure times the graduated
 * rate. They carry the warning `graduated-counts`, which every fit and projection passes on.
 */
export function graduatedData({ method, data, rates, warnings }: Graduation): MortalityData {
  const exposure = centralExposure(data);
  const negative = cellsWhere(rates, (rate, i, j) => rate !== null && rate < 0 && !!exposure[i][j]);
  if (negative.length > 0) {
    throw new InputError(
      "negative-rates",
      `The ${method} rate is negative at ${listSome(negative.map(placeName), 3)}, so no model can be fitted to ` +
        "it. Leave those ages out, or use partial-smr or whittaker-henderson.",
    );
  }
  const deaths = exposure.map((row, i) =>
    row.map((years, j) => {
      const rate = rates.values[i][j];
      if (years === 0) return 0;
      return rate === null || years === null ? null : rate * years;
    }),
  );
  const message =
    `The deaths are graduated (${method}), not counted. The likelihood, deviance, AIC, BIC and ` +
    "standard errors of a fit to them are not those of real counts, and nor is any test, " +
    "bootstrap or projection interval that rests on it.";
  return mortalityData({
    ...data,
    label: `${data.label}, graduated`,
    exposureType: "central",
    deaths,
    exposure,
    warnings: mergeWarnings([{ code: "graduated-counts", message }], warnings),
  });
}
