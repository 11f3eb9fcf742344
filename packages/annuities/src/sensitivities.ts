import { checkOptions, deepFreeze, mergeWarnings, type Warning } from "@mort/core";
import { adjustRates, type MortalitySource, shiftLongTermRate } from "@mort/life-tables";
import { type Book, bookWarnings, hasCode, openBook, openBooks } from "./book";
import { shiftInterest } from "./interest";
import { type MemberSex, memberSexes, type SchemeMember } from "./members";
import type { Holding } from "./membership";
import { centralValue } from "./passes";
import { type PortfolioOptions, portfolioOptions } from "./portfolio";
import { readScheme, type Scheme, type SourcesBySex } from "./scheme";
import type { RatedLife } from "./terms";
import { finishInSlices, type ProgressOptions, type Work } from "./work";

export interface SensitivityOptions extends PortfolioOptions, ProgressOptions {
  /**
   * Gives a sex's rates with their long-term rate of improvement moved by `change`, or null if they have
   * none. A table with a scale or a flat rate needs no such function; a forecast must be made again.
   */
  readonly withLongTermRate?: (
    sex: MemberSex,
    change: number,
  ) => MortalitySource | null | Promise<MortalitySource | null>;
}

/** The value under one change to the assumptions. The figures are null where it has no meaning. */
export type Sensitivity = {
  readonly assumption: "interest" | "age" | "long-term-rate" | "shock";
  /** What is added to the rate, the ages, or the multiplier of q. */
  readonly step: number;
  readonly label: string;
  readonly value: number | null;
  /** The rise in the value, as an amount and as a share of `central`. */
  readonly change: number | null;
  readonly share: number | null;
  /** Why there is no figure, or what limits it. */
  readonly note: string | null;
};

export interface Sensitivities {
  readonly kind: "sensitivities";
  /** The value on the central rates, from which the changes are measured. */
  readonly central: number;
  /** Tidy rows. */
  readonly rows: readonly Sensitivity[];
  readonly warnings: readonly Warning[];
}

type Outcome = Pick<Sensitivity, "value" | "note">;

/** Solvency II's standard shock for longevity. */
const SHOCK = -0.2;
const INTEREST_STEP = 0.01;
const LONG_TERM_STEP = 0.005;

function mapSources(
  sources: SourcesBySex,
  change: (source: MortalitySource) => MortalitySource,
): SourcesBySex {
  return Object.fromEntries(memberSexes.map((sex) => [sex, sources[sex] && change(sources[sex])]));
}

function* valueOn(scheme: Scheme, sources: SourcesBySex): Work<number> {
  return scheme.holdings.length > 0 ? yield* centralValue(scheme, openBooks(scheme, sources)) : 0;
}

/** Lives at the very edge of the rates have no neighbouring age to move to, and so keep their own. */
function* valueAtOtherAge(scheme: Scheme, sources: SourcesBySex, ageShift: number): Work<Outcome> {
  const shifted = mapSources(sources, (source) => adjustRates(source, { ageShift }));
  const tried = new Map<string, boolean>();
  const canMove = (holding: Holding, life: RatedLife | null): boolean => {
    if (!life) return true;
    const key = `${life.sex} ${Math.floor(life.age)} ${life.retirementAge}`;
    if (tried.has(key)) return tried.get(key) === true;
    try {
      const alone = { ...scheme, holdings: [{ ...holding, member: life, spouse: null }] };
      openBook(alone, life.sex, shifted[life.sex] as MortalitySource);
      tried.set(key, true);
    } catch (error) {
      if (!hasCode(error, "age-out-of-range", "horizon-too-short")) throw error;
      tried.set(key, false);
    }
    return tried.get(key) === true;
  };
  const moves = (holding: Holding): boolean =>
    canMove(holding, holding.member) && canMove(holding, holding.spouse);
  const kept = scheme.holdings.filter((holding) => !moves(holding));
  if (kept.length === scheme.holdings.length) {
    return { value: null, note: "the rates do not reach those ages" };
  }
  const moved = yield* valueOn({ ...scheme, holdings: scheme.holdings.filter(moves) }, shifted);
  const count = kept.reduce((total, { pensions }) => total + pensions.length, 0);
  return {
    value: moved + (yield* valueOn({ ...scheme, holdings: kept }, sources)),
    note: count > 0 ? `${count} at the edge of the rates' ages are not moved` : null,
  };
}

async function withLongTermRate(
  books: readonly Book[],
  sources: SourcesBySex,
  change: number,
  options: SensitivityOptions,
): Promise<SourcesBySex | null> {
  const moved: Partial<Record<MemberSex, MortalitySource>> = {};
  for (const { sex, cohorts } of books) {
    const source =
      shiftLongTermRate(
        sources[sex] as MortalitySource,
        change,
        cohorts.followed.year ?? undefined,
      ) ?? (await options.withLongTermRate?.(sex, change));
    if (!source) return null;
    moved[sex] = source;
  }
  return moved;
}

/**
 * How a portfolio's value on its central rates moves with interest, a year of age, the long-term rate of
 * improvement, and a cut of 20% in every q. It takes the options of `valueScheme`.
 */
export async function sensitivities(
  members: readonly SchemeMember[],
  sources: SourcesBySex,
  options: SensitivityOptions,
): Promise<Sensitivities> {
  checkOptions("sensitivities", options, [
    ...portfolioOptions,
    "onProgress",
    "signal",
    "withLongTermRate",
  ]);
  const scheme = readScheme(members, options);
  const books = openBooks(scheme, sources);
  const longTerm = new Map<number, SourcesBySex | null>();
  for (const step of [LONG_TERM_STEP, -LONG_TERM_STEP]) {
    longTerm.set(step, await withLongTermRate(books, sources, step, options));
  }

  function* work(): Work<Sensitivities> {
    const central = yield* centralValue(scheme, books);
    const rows: Sensitivity[] = [];
    const add = (
      assumption: Sensitivity["assumption"],
      step: number,
      label: string,
      { value, note }: Outcome,
    ): void => {
      const change = value === null ? null : value - central;
      const share = change === null || central === 0 ? null : change / central;
      rows.push({ assumption, step, label, value, change, share, note });
    };
    const points = (step: number): string =>
      `${Math.abs(100 * step)} point ${step > 0 ? "higher" : "lower"}`;
    for (const step of [-INTEREST_STEP, INTEREST_STEP]) {
      const value = yield* centralValue(
        { ...scheme, interest: shiftInterest(scheme.interest, step) },
        books,
      );
      add("interest", step, `Interest ${points(step)}`, { value, note: null });
    }
    for (const step of [-1, 1]) {
      const label = `Mortality of a year ${step < 0 ? "younger" : "older"}`;
      add("age", step, label, yield* valueAtOtherAge(scheme, sources, step));
    }
    for (const [step, moved] of longTerm) {
      add("long-term-rate", step, `Long-term improvement ${points(step)}`, {
        value: moved && (yield* valueOn(scheme, moved)),
        note: moved ? null : "the rates have no long-term rate",
      });
    }
    const shocked = mapSources(sources, (source) => adjustRates(source, { q: 1 + SHOCK }));
    add("shock", SHOCK, "Every death rate 20% lower", {
      value: yield* valueOn(scheme, shocked),
      note: null,
    });
    const warnings = mergeWarnings(scheme.warnings, ...books.map(bookWarnings));
    return deepFreeze({ kind: "sensitivities", central, rows, warnings });
  }
  const runs = 6 + [...longTerm.values()].filter(Boolean).length;
  return finishInSlices(work(), runs * scheme.holdings.length, options);
}
