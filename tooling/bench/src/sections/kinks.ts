import { selectData } from "@mort/core";
import { readMortality } from "@mort/data-hmd/node";
import { findKinks, fit, kinkTest } from "@mort/fitting";
import { piecewiseCbd } from "@mort/models";
import { dataPath, duration, type Measurement, medianSeconds } from "../measure";

/** The sets of three among the 71 cohorts, 1873 to 1943, at which a kink can fall. */
const SETS = (71 * 70 * 69) / 6;

export async function measure(): Promise<Measurement[]> {
  const whole = await readMortality(dataPath("hmd/GBRTENW"), { sex: "male" });
  const data = selectData(whole, { ages: [60, 89], years: [1961, 2004] });
  const search = await medianSeconds(() => findKinks(data, { count: 3 }), 2);
  const model = piecewiseCbd({ kinks: [1901, 1919, 1920] });
  const oneFit = await medianSeconds(() => fit(model, data), 50);
  const found = findKinks(data, { count: 2 });
  return [
    {
      what: "Every set of three kinks, ages 60-89, 1961-2004",
      result: `${duration(search)}: ${Math.round((SETS * oneFit) / search)} times faster than a fit for each set`,
    },
    {
      what: "The test of a second kink, with 199 simulated searches",
      result: duration(await medianSeconds(() => kinkTest(found), 1)),
    },
  ];
}
