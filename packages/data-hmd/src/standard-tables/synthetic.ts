import { checkChoice, checkOptions, deepFreeze, qFromM, sequence } from "@mort/core";
import { convergeScale, type ImprovementScale, type StandardTable } from "@mort/life-tables";

export interface SyntheticTableOptions {
  /** Default `male`. */
  readonly sex?: "female" | "male";
}

const firstAge = 18;
const ages = sequence(firstAge, 120);

/** Makeham's constant, and the level at 70 and the slope of a logistic curve. */
const laws = {
  female: { constant: 0.0003, level: -4.55, slope: 0.122, label: "Female" },
  male: { constant: 0.0006, level: -4.15, slope: 0.118, label: "Male" },
};

function readSex(owner: string, options: SyntheticTableOptions): "female" | "male" {
  checkOptions(owner, options, ["sex"]);
  return checkChoice("sex", options.sex ?? "male", ["female", "male"]);
}

/** An invented table of pensioners aged 18 to 120, with the base year 2015. For examples only. */
export function syntheticTable(options: SyntheticTableOptions = {}): StandardTable {
  const sex = readSex("syntheticTable", options);
  const { constant, level, slope, label } = laws[sex];
  const q = ages.map((age) => {
    const force = constant + 0.85 / (1 + Math.exp(-level - slope * (age + 0.5 - 70)));
    return age === 120 ? 1 : Number(qFromM(force).toFixed(6));
  });
  return deepFreeze({
    kind: "standard-table",
    name: `Synthetic 2015 ${label}`,
    sex,
    firstAge,
    q,
    warnings: [],
  });
}

/**
 * An invented scale for 1991 to 2042, for examples only: a wave of improvement and one fortunate
 * generation, converging from 2022 to 1.25%, which fades from age 85 to none at 115.
 */
export function syntheticScale(options: SyntheticTableOptions = {}): ImprovementScale {
  const sex = readSex("syntheticScale", options);
  const past = (age: number, year: number): number => {
    const wave = 0.014 + 0.009 * Math.cos((year - 2005) / 6);
    const generation = 0.012 * Math.exp(-(((year - age - 1935) / 7) ** 2));
    const fading = Math.min(Math.max((115 - age) / 35, 0), 1);
    return (wave + generation) * fading * (sex === "male" ? 1 : 0.85);
  };
  const name = `Synthetic Scale ${laws[sex].label}`;
  const rates = ages.map((age) => sequence(1991, 2022).map((year) => past(age, year)));
  const longTermRate = [
    { age: 85, rate: 0.0125 },
    { age: 115, rate: 0 },
  ];
  const scale = convergeScale(
    { kind: "improvement-scale", name, sex, firstAge, firstYear: 1991, rates, warnings: [] },
    { longTermRate },
  );
  return deepFreeze({
    ...scale,
    name,
    rates: scale.rates.map((row) => row.map((rate) => Number(rate.toFixed(4)))),
  });
}
