import { type PortfolioValue, portfolioRows, riskRows } from "@mort/annuities";
import { type Row, sum } from "@mort/core";
import { experienceRows } from "@mort/experience";
import type { SchemeAnalysis } from "./analyse";

/** The members of one sex in a band of ages. */
export type MemberBand = { readonly sex: string; readonly ages: string } & Readonly<
  Record<"members" | "pension" | "value", number>
>;

/** Wide bands, with open ends, so that few can hold one member alone. */
const BANDS = [
  ["under 60", 0, 60],
  ["60\u201369", 60, 70],
  ["70\u201379", 70, 80],
  ["80 and over", 80, Infinity],
] as const;

export function memberBands({ groups }: PortfolioValue): MemberBand[] {
  return ["female", "male"].flatMap((sex) =>
    BANDS.flatMap(([ages, from, below]) => {
      const own = groups.filter(
        (group) => group.sex === sex && group.age >= from && group.age < below,
      );
      const [members, pension, value] = (["members", "pension", "value"] as const).map((name) =>
        sum(own.map((group) => group[name])),
      );
      return members > 0 ? { sex, ages, members, pension, value } : [];
    }),
  );
}

/** The sensitivities, and the other weights for the experience, each against the value on the central rates. */
export function changeRows({ sensitivities: { result }, alternatives }: SchemeAnalysis): {
  label: string;
  value: number | null;
  change: number | null;
  share: number | null;
  note: string | null;
}[] {
  if (!result) return [];
  const { central, rows } = result;
  const others = alternatives.map(({ label, value }) => {
    const change = value - central;
    return { label, value, change, share: central > 0 ? change / central : null, note: null };
  });
  return [
    { label: "On the central rates", value: central, change: null, share: null, note: null },
    ...rows.map(({ label, value, change, share, note }) => ({ label, value, change, share, note })),
    ...others,
  ];
}

function valueTables(
  analysis: SchemeAnalysis,
  value: PortfolioValue,
): Record<string, readonly Row[]> {
  const { edges, counts } = value.histogram;
  return {
    Value: portfolioRows(value),
    Members: memberBands(value),
    "Cash flows": value.cashFlows,
    Risks: riskRows(value),
    Sensitivities: changeRows(analysis),
    Distribution: counts.map((count, i) => ({ from: edges[i], to: edges[i + 1], count })),
  };
}

export function schemeTables(analysis: SchemeAnalysis): Record<string, readonly Row[]> {
  const { experience, againstReference, lives, trends, value } = analysis;
  const { checks, assumption, factors, amountFactors } = experience;
  const { findings = [], ...counts } = checks ?? {};
  return {
    ...(value.result && valueTables(analysis, value.result)),
    Records: Object.entries(counts).map(([count, number]) => ({ count, number: Number(number) })),
    "Data checks": findings.map(({ lines, ...finding }) => finding),
    Experience: experienceRows(experience),
    "Against the reference": againstReference?.result
      ? experienceRows(againstReference.result)
      : [],
    "Rating factors": [
      ...factors.map((row) => ({ weight: "lives", ...row })),
      ...amountFactors.map((row) => ({ weight: "amounts", ...row })),
    ],
    Assumption: (assumption?.levels ?? []).map(({ basis, ...level }) => ({
      ...level,
      weight: assumption?.weight ?? null,
      basis: basis.description,
    })),
    "Assumed factors": (assumption?.factors ?? []).flatMap(({ factor, levels }) =>
      levels.map((level) => ({ factor, ...level })),
    ),
    "Long-run pace": trends.flatMap(({ sex, longRunPace }) =>
      (longRunPace?.byAge ?? []).map((pace) => ({ sex, ...pace })),
    ),
    "Life expectancy": lives.map(({ rates, ...life }) => life),
    "Death rates": lives.flatMap(({ sex, rates }) => rates.map((rate) => ({ sex, ...rate }))),
  };
}
