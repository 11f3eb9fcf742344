import { InputError, limits, mFromQ, type Sex, type Warning } from "@mort/core";

/** The choices for a(x), the average time lived in an age group by those who die in it. */
export const axConventions = Object.freeze([
  "hmd",
  "coale-demeny",
  "midpoint",
  "constant-force",
] as const);

/**
 * - `hmd`: Andreev and Kingkade (2015) at age 0, and a half at other single ages.
 * - `coale-demeny`: the same, with Coale and Demeny's older rule at age 0.
 * - `midpoint`: half of every group.
 * - `constant-force`: q = 1 - exp(-m), as in mort's models.
 */
export type AxConvention = (typeof axConventions)[number];

/** One age group of a table. The open group has infinite width. */
export interface Band {
  readonly age: number;
  readonly width: number;
  readonly m: number;
  readonly q: number;
  readonly a: number;
}

/** A group with its central rate m, or the probability q of dying in it. */
export interface GivenRate {
  readonly age: number;
  readonly width: number;
  readonly measure: "m" | "q";
  readonly value: number;
}

/** a(x) under a constant force. The series avoids subtracting two huge numbers. */
export function constantForceAx(m: number, width: number): number {
  const hazard = m * width;
  return width * (hazard < 1e-3 ? 0.5 - hazard / 12 : 1 / hazard - 1 / Math.expm1(hazard));
}

type InfantRule = Record<"female" | "male", (m0: number) => number>;

// Andreev and Kingkade (2015), in terms of m(0), as in version 6 of the HMD's Methods Protocol.
const andreevKingkade: InfantRule = {
  female: (m) => {
    if (m < 0.01724) return 0.14903 - 2.05527 * m;
    return m < 0.06891 ? 0.04667 + 3.88089 * m : 0.31411;
  },
  male: (m) => {
    if (m < 0.023) return 0.14929 - 1.99545 * m;
    return m < 0.08307 ? 0.02832 + 3.26021 * m : 0.29915;
  },
};

const coaleDemeny: InfantRule = {
  female: (m) => (m < 0.107 ? 0.053 + 2.8 * m : 0.35),
  male: (m) => (m < 0.107 ? 0.045 + 2.684 * m : 0.33),
};

// Coale and Demeny's a(x) for ages 1-4, which also goes by m(0).
const coaleDemenyChild: InfantRule = {
  female: (m) => (m < 0.107 ? 1.522 - 1.518 * m : 1.361),
  male: (m) => (m < 0.107 ? 1.651 - 2.816 * m : 1.352),
};

function applyRule(rule: InfantRule, m0: number, sex: Sex | undefined): number {
  return sex === "female" || sex === "male" ? rule[sex](m0) : (rule.female(m0) + rule.male(m0)) / 2;
}

/** The constant force that gives a group's rate. */
export function forceOf({ measure, value, width }: GivenRate): number {
  return measure === "m" ? value : mFromQ(value) / width;
}

/** Greville's correction for mortality that rises within a wide group, by its neighbours' rates. */
function wideAx(rates: readonly GivenRate[], position: number): number {
  const { width } = rates[position];
  const before = rates[position - 1] ?? rates[position];
  const next = rates[position + 1];
  const after = next && Number.isFinite(next.width) ? next : rates[position];
  const distance = after.age + after.width / 2 - before.age - before.width / 2;
  const growth = Math.log(forceOf(after) / forceOf(before)) / distance;
  const shift = Number.isFinite(growth) ? (width ** 2 * growth) / 12 : 0;
  const bounded = Math.min(Math.max(shift, -width / 6), width / 6);
  return Math.max(constantForceAx(forceOf(rates[position]), width) + bounded, 0);
}

function chooseAx(
  rates: readonly GivenRate[],
  position: number,
  convention: AxConvention,
  sex: Sex | undefined,
): number {
  const rate = rates[position];
  const { age, width } = rate;
  const force = forceOf(rate);
  if (convention === "midpoint" || force === Infinity) return width / 2;
  if (convention === "constant-force") return constantForceAx(force, width);
  if (age === 0 && width === 1) {
    return applyRule(convention === "hmd" ? andreevKingkade : coaleDemeny, force, sex);
  }
  if (age === 1 && width === 4 && position === 1) {
    return applyRule(coaleDemenyChild, forceOf(rates[0]), sex);
  }
  return width === 1 ? 0.5 : wideAx(rates, position);
}

function openBand({ age, value }: GivenRate): Band {
  if (value > 0) return { age, width: Infinity, m: value, q: 1, a: 1 / value };
  throw new InputError(
    "open-group-without-deaths",
    `The open group ${age}+ has a death rate of 0, so its lives would never end. Use the ` +
      "kannisto closure, or start the open group at a lower age.",
  );
}

function endlessWarnings(last: Band | undefined): Warning[] {
  if (last?.width !== Infinity || last.age + last.a <= limits.age) return [];
  const message =
    `The rate in the last group, ${last.age}+, is so low that those who reach it live to ` +
    `${Math.round(last.age + last.a)} on average. Fit the closure to more ages, or use more data.`;
  return [{ code: "closure-bounded", message }];
}

/** Completes m, q and a in each group, by q = n m / (1 + (n - a) m). */
export function makeBands(
  rates: readonly GivenRate[],
  convention: AxConvention,
  sex: Sex | undefined,
): { bands: Band[]; warnings: Warning[] } {
  const tooHigh: number[] = [];
  const bands = rates.map((rate, position): Band => {
    const { age, width, measure, value } = rate;
    if (width === Infinity) return openBand(rate);
    let a = chooseAx(rates, position, convention, sex);
    if (measure === "q" || value === Infinity) {
      const q = Math.min(value, 1);
      return { age, width, m: q / (width - (width - a) * q), q, a };
    }
    if (convention !== "constant-force" && a * value >= 1) {
      tooHigh.push(age);
      a = constantForceAx(value, width);
    }
    return { age, width, m: value, q: Math.min((width * value) / (1 + (width - a) * value), 1), a };
  });
  const message =
    `At age ${tooHigh.join(", ")} the death rate is so high that q would reach 1, so a constant ` +
    "force of mortality is assumed there.";
  const warnings = tooHigh.length > 0 ? [{ code: "rate-too-high", message }] : [];
  return { bands, warnings: [...warnings, ...endlessWarnings(bands.at(-1))] };
}

/** The years lived in a group for each life that enters it. */
export function yearsLived({ width, q, a }: Band): number {
  return width === Infinity ? a : width * (1 - q) + a * q;
}

function mergeBands(parts: readonly Band[]): Band {
  if (parts.length === 1) return parts[0];
  const { age } = parts[0];
  let width = 0;
  let q = 0;
  let lived = 0;
  let livedByDying = 0;
  for (const part of parts) {
    lived += (1 - q) * yearsLived(part);
    livedByDying += (1 - q) * part.q * (width + part.a);
    q += (1 - q) * part.q;
    width += part.width;
  }
  const a = q > 0 ? livedByDying / q : width / 2;
  return { age, width, m: q / lived, q: width === Infinity ? 1 : q, a };
}

/** Joins groups into wider ones that start at `starts`, keeping l(x) and e(x) as they are. */
export function groupBands(bands: readonly Band[], starts: readonly number[]): Band[] {
  return starts.map((start, i) =>
    mergeBands(bands.filter(({ age }) => age >= start && age < (starts[i + 1] ?? Infinity))),
  );
}
