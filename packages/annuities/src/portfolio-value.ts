import type { Warning } from "@mort/core";
import type { Basis, Closure } from "@mort/life-tables";
import type { PaymentOptions } from "./contracts";
import type { Distribution } from "./distribution";
import type { Interest } from "./interest";
import type { MemberSex } from "./members";
import type { NotValued, SpouseSummary } from "./membership";
import type { Findings } from "./passes";
import type { Scheme } from "./scheme";
import type { FractionalAge } from "./survival";
import type { CashFlowRow } from "./yearly-flows";

/** One source of a portfolio's variance. */
export interface RiskPart {
  readonly variance: number;
  readonly sd: number;
  /** Its share of the parts' sum. */
  readonly share: number;
}

/** The members of one sex and age last birthday whose pensions start in the same year. */
export type PortfolioGroup = {
  readonly sex: MemberSex;
  readonly age: number;
  /** The years until the pensions start, rounded up. */
  readonly deferral: number;
  readonly members: number;
  readonly pension: number;
  /** The mean present value of their pensions. */
  readonly value: number;
};

/** One member's part of a portfolio's mean. */
export type MemberValue = {
  /** The member's position in the list given, from 1. */
  readonly row: number;
  readonly id: string | number | null;
  readonly sex: MemberSex;
  readonly age: number;
  readonly pension: number;
  readonly deferral: number;
  readonly rating: number;
  /** Null if no spouse's pension is valued. */
  readonly spouseAge: number | null;
  /** The mean present value, and the part of it that is the spouse's pension. */
  readonly value: number;
  readonly spouseValue: number;
};

/**
 * The present value of a portfolio's pensions. `mean` and `sd` are calculated given the paths; the
 * quantiles and the histogram come from one drawn outcome on each.
 */
export interface PortfolioValue extends Distribution, Required<PaymentOptions> {
  readonly kind: "portfolio";
  /** The number valued. */
  readonly members: number;
  readonly notValued: NotValued;
  /** The number whose pensions have yet to start. */
  readonly deferred: number;
  /** The number whose yearly increase is not `escalation`. */
  readonly ownEscalation: number;
  readonly spouses: SpouseSummary;
  /** The total of the yearly pensions. */
  readonly pension: number;
  readonly interest: Interest;
  /** The date of valuation. Null if none was given and the rates do not follow the calendar. */
  readonly date: string | null;
  readonly basis: Basis | null;
  readonly year: number | null;
  readonly fractionalAge: FractionalAge;
  readonly closures: { readonly [Sex in MemberSex]?: Closure | null };
  /** A standard table's whole assumption, in one line. */
  readonly assumptions: { readonly [Sex in MemberSex]?: string | null };
  /** Null if the sources have no paths, and so no trend risk. */
  readonly paths: number | null;
  readonly simulations: number;
  readonly seed: number;
  /** Null unless there are paths for both sexes. */
  readonly trendCorrelation: number | "as-simulated" | null;
  /** The expected value on the central rates. */
  readonly central: number;
  /**
   * The trend and the error in the level are shared, and do not diversify; lifetimes are independent
   * given them. `level` is null if the sources state no such error apart from their trend.
   */
  readonly risk: {
    readonly trend: RiskPart;
    readonly level: RiskPart | null;
    readonly lifetimes: RiskPart;
  };
  /** The mean time of the payments in years, weighted by present value. Null if nothing is paid. */
  readonly duration: number | null;
  readonly cashFlows: readonly CashFlowRow[];
  readonly groups: readonly PortfolioGroup[];
  /** With `keepMembers`, each member who was valued, in the order given. */
  readonly memberValues?: readonly MemberValue[];
  readonly warnings: readonly Warning[];
}

export function listGroups({ holdings }: Scheme, { values }: Findings): PortfolioGroup[] {
  const groups = new Map<string, PortfolioGroup>();
  for (const [i, { member, deferral: exact, pensions, pension }] of holdings.entries()) {
    const [sex, age, deferral] = [member.sex, Math.floor(member.age), Math.ceil(exact)];
    const key = `${sex} ${age} ${deferral}`;
    const before = groups.get(key) ?? { members: 0, pension: 0, value: 0 };
    groups.set(key, {
      sex,
      age,
      deferral,
      members: before.members + pensions.length,
      pension: before.pension + pension,
      value: before.value + pension * values[i],
    });
  }
  return [...groups.values()].sort(
    (a, b) => a.sex.localeCompare(b.sex) || a.age - b.age || a.deferral - b.deferral,
  );
}

export function listMembers({ holdings, members }: Scheme, findings: Findings): MemberValue[] {
  const rows = holdings.flatMap(({ member, spouse, deferral, pensions, positions }, i) =>
    pensions.map((pension, j) => ({
      row: positions[j] + 1,
      id: members[positions[j]].id ?? null,
      sex: member.sex,
      age: member.age,
      pension,
      deferral,
      rating: member.rating,
      spouseAge: spouse?.age ?? null,
      value: pension * findings.values[i],
      spouseValue: pension * findings.spouseValues[i],
    })),
  );
  return rows.sort((a, b) => a.row - b.row);
}
