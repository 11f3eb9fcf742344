import { readMortality } from "@mort/data-hmd/node";
import { pSpline, whittakerHenderson } from "@mort/graduation";
import { dataPath, duration, type Measurement, medianSeconds } from "../measure";

const cells = { ages: [1, 100], years: [1957, 2016] } as const;

async function timed(what: string, smooth: () => { converged: boolean }): Promise<Measurement> {
  const seconds = await medianSeconds(() => {
    if (!smooth().converged) throw new Error(`${what} did not converge.`);
  }, 3);
  return {
    what: `${what}, 100 ages by 60 years`,
    result: duration(seconds),
  };
}

export async function measure(): Promise<Measurement[]> {
  const large = await readMortality(dataPath("hmd/GBRTENW"), { sex: "female" });
  const small = await readMortality(dataPath("hmd/GBR_SCO"), { sex: "female" });
  return [
    await timed("Whittaker-Henderson by REML, England and Wales", () =>
      whittakerHenderson(large, cells),
    ),
    await timed("Whittaker-Henderson by REML, Scotland", () => whittakerHenderson(small, cells)),
    await timed("P-splines by BIC with a 30-year forecast, England and Wales", () =>
      pSpline(large, { ...cells, horizon: 30 }),
    ),
  ];
}
