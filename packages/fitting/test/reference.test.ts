import { sequence } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { modelsByName, rh } from "@mort/models";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { expect, it } from "vitest";
import { fit } from "../src";

// England and Wales males (HMD, 2014 release). The values are from a separate dense implementation
// in NumPy; where StMoMo 0.4.1 can fit the same model, it agrees to 5e-6.
const deviances = [
  ["m1", [50, 89], [1961, 2011], "poisson", "log", 0, 14024.90564, 129],
  ["m3", [50, 89], [1961, 2011], "poisson", "log", 0, 7827.41814, 178],
  ["plat", [50, 89], [1961, 2011], "poisson", "log", 0, 2632.50258, 277],
  ["m5", [50, 89], [1961, 2011], "poisson", "logit", 0, 24806.76254, 102],
  ["m6", [50, 89], [1961, 2011], "poisson", "logit", 0, 4831.02382, 190],
  ["m7", [50, 89], [1961, 2011], "poisson", "logit", 0, 2732.6157, 240],
  ["m8", [50, 89], [1961, 2011], "poisson", "logit", 0, 4227.92056, 191],
  ["m1", [60, 89], [1961, 2004], "poisson", "log", 0, 6783.22641, 102],
  ["m3", [60, 89], [1961, 2004], "poisson", "log", 0, 3660.03448, 144],
  ["plat", [60, 89], [1961, 2004], "poisson", "log", 0, 1517.22575, 229],
  ["m5", [60, 89], [1961, 2004], "poisson", "logit", 0, 8057.2236, 88],
  ["m6", [60, 89], [1961, 2004], "poisson", "logit", 0, 2226.74484, 159],
  ["m7", [60, 89], [1961, 2004], "poisson", "logit", 0, 1779.38775, 202],
  ["m8", [60, 89], [1961, 2004], "poisson", "logit", 0, 2024.75167, 160],
  ["m1", [55, 89], [1961, 2011], "poisson", "log", 3, 11196.49689, 119],
  ["m3", [55, 89], [1961, 2011], "poisson", "log", 3, 6194.4916, 162],
  ["m7", [55, 89], [1961, 2011], "poisson", "log", 3, 2439.3812, 229],
  ["m1", [55, 89], [1961, 2011], "binomial", "logit", 3, 11085.57382, 119],
  ["m3", [55, 89], [1961, 2011], "binomial", "logit", 3, 5602.48902, 162],
  ["m5", [55, 89], [1961, 2011], "binomial", "logit", 3, 15951.07618, 102],
  ["m6", [55, 89], [1961, 2011], "binomial", "logit", 3, 3689.52106, 179],
  ["m7", [55, 89], [1961, 2011], "binomial", "logit", 3, 2405.43644, 229],
  ["m1", [0, 100], [1961, 2011], "poisson", "log", 0, 28750.30792, 251],
];

// The best log-likelihood that it found from six starts.
const maxima = [
  ["rh", [50, 89], [1961, 2011], "poisson", "log", 0, -12255.785],
  ["rh", [60, 89], [1961, 2004], "poisson", "log", 0, -8099.669],
  ["m2", [60, 89], [1961, 2004], "poisson", "log", 0, -7903.998],
  ["rh", [55, 89], [1961, 2011], "poisson", "log", 3, -10781.928],
  ["m2", [55, 89], [1961, 2011], "poisson", "log", 3, -10572.441],
];

describeRealData("England and Wales males", () => {
  const read = () => readMortality(realDataPath("csv/ew-male-1961-2011.csv"));
  const fitCase = async (name, ages, years, likelihood, link, clip) => {
    const [model] = modelsByName([name], name === "m8" ? { xc: 110 } : {});
    return fit(model, await read(), { ages, years, likelihood, link, clip });
  };

  it.each(deviances)("%s, ages %j, %j, %s %s, clip %i", async (...row) => {
    const fitted = await fitCase(...row);
    expect(fitted.converged).toBe(true);
    expectClose(fitted.deviance, row[6], { absolute: 1e-5 });
    expect(fitted.nParameters).toBe(row[7]);
  });

  it.each(maxima)(
    "%s, ages %j, %j, %s %s, clip %i, reaches the best known maximum",
    async (...row) => {
      const fitted = await fitCase(...row);
      expect(fitted.converged).toBe(true);
      expect(fitted.logLik).toBeGreaterThan(row[6] - 1e-3);
    },
  );

  it("rh converges in 26 or more of 27 rolling windows, and in all with Hunt-Villegas", {
    tags: "slow",
  }, async () => {
    const data = await read();
    const windows = sequence(1981, 2007).map((last) => ({
      ages: [64, 89],
      years: [last - 20, last],
    }));
    const free = windows.map((window) => fit(rh(), data, window));
    expect(free.filter(({ converged }) => converged).length).toBeGreaterThanOrEqual(26);
    windows.forEach((window, i) => {
      const restricted = fit(rh({ huntVillegas: true }), data, window);
      expect([restricted.converged, restricted.nParameters]).toEqual([true, 115]);
      expect(restricted.logLik).toBeLessThan(free[i].logLik + 1e-6);
    });
  });

  it("profiles m8 when the best xc is the oldest age, where a loading vanishes", async () => {
    const fitted = fit(modelsByName(["m8"])[0], await read(), {
      ages: [64, 89],
      years: [1962, 1981],
    });
    expect(fitted.converged).toBe(true);
    expect(Number(fitted.model.settings.xc)).toBeCloseTo(89, 1);
  });

  it("warns of trends that cancel, in rh and in m8", async () => {
    const data = await read();
    const codes = (fitted) => fitted.warnings.map(({ code }) => code);
    expect(codes(fit(rh(), data, { ages: [64, 89], years: [1979, 1999] }))).toContain(
      "offsetting-trends",
    );
    expect(codes(fit(rh(), data, { ages: [50, 89] }))).toEqual([]);
    expect(codes(fit(modelsByName(["m8"])[0], data, { ages: [50, 89] }))).toContain(
      "offsetting-trends",
    );
  });
});
