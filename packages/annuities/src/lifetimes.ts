import { type Random, sum } from "@mort/core";
import type { Curves } from "./curves";
import type { Holding } from "./membership";
import type { Payments } from "./payments";
import { CentralOutcome, PathOutcome, type PensionOutcome } from "./pension";

/**
 * How many members of each sex have their lifetimes drawn one by one: those who add most variance.
 * Each of the rest then adds under 1/200 of it, and their sum is drawn as a normal variable.
 */
const DRAWN_MEMBERS = 200;

/**
 * With more holdings than this in a sex, the variance of their lifetimes is found once and not on each
 * path, and only members who add 1/200 of it are drawn.
 */
const MANY_HOLDINGS = 1000;

/** A holding, with the variance of 1 a year of its pension on the central rates. */
export interface HoldingRisk {
  readonly holding: Holding;
  readonly variance: number;
}

interface Followed {
  readonly outcome: PensionOutcome;
  readonly squares: number;
  readonly drawn: readonly number[];
  readonly undrawnSquares: number;
}

function chooseDrawn(risks: readonly HoldingRisk[]): Map<Holding, number[]> {
  const total = sum(risks.map(({ holding, variance }) => holding.squares * variance));
  const least = risks.length > MANY_HOLDINGS ? total / DRAWN_MEMBERS : 0;
  const candidates: { holding: Holding; pension: number; risk: number }[] = [];
  for (const { holding, variance } of risks) {
    for (const pension of holding.pensions.slice(0, DRAWN_MEMBERS)) {
      const risk = pension * pension * variance;
      if (risk >= least) candidates.push({ holding, pension, risk });
    }
  }
  candidates.sort((a, b) => b.risk - a.risk);
  const drawn = new Map<Holding, number[]>();
  for (const { holding, pension } of candidates.slice(0, DRAWN_MEMBERS)) {
    drawn.set(holding, [...(drawn.get(holding) ?? []), pension]);
  }
  return drawn;
}

/** Where a holding's own curve starts, if it is a plain pension on a life that has one. */
function ownCurve(holding: Holding, payments: Payments, curves: Curves): number | undefined {
  const { member, spouse, deferral, guarantee } = holding;
  const { fractionalAge, frequency } = payments.scheme;
  const isLinear = fractionalAge === "uniform" || frequency === 1;
  const isWhole = Number.isInteger(member.age) && Number.isInteger(deferral);
  if (spouse || guarantee > 0 || !isLinear || !isWhole || curves.elapsed > 0) return undefined;
  const shares = curves.sharesOf(member);
  return shares.length === 1 && deferral + 2 <= curves.stride ? shares[0].offset : undefined;
}

/** The risk in the individual lifetimes of one sex's members, and of their spouses. */
export class Lifetimes {
  private readonly followed: Followed[] = [];
  private readonly otherVariance: number = 0;

  constructor(risks: readonly HoldingRisk[], payments: Payments, curves: Curves) {
    const chosen = chooseDrawn(risks);
    for (const { holding, variance } of risks) {
      const { squares, pensions, deferral } = holding;
      const drawn = chosen.get(holding) ?? [];
      const offset = risks.length > MANY_HOLDINGS ? undefined : ownCurve(holding, payments, curves);
      if (offset === undefined && drawn.length === 0) {
        this.otherVariance += squares * variance;
        continue;
      }
      payments.load(holding);
      const outcome =
        offset === undefined
          ? new CentralOutcome(payments, holding)
          : new PathOutcome(payments, deferral, offset);
      const undrawnSquares = sum(pensions.slice(drawn.length).map((pension) => pension * pension));
      this.followed.push({ outcome, squares, drawn, undrawnSquares });
    }
  }

  /** The variance of the value given a path's curves, and one draw of its departure from the mean. */
  draw(curves: Float64Array, random: Random): { variance: number; surprise: number } {
    let variance = this.otherVariance;
    let undrawn = this.otherVariance;
    let surprise = 0;
    for (const { outcome, squares, drawn, undrawnSquares } of this.followed) {
      const each = outcome.varianceOn(curves);
      variance += squares * each;
      undrawn += undrawnSquares * each;
      for (const pension of drawn) surprise += pension * outcome.surprise(curves, random);
    }
    return { variance, surprise: surprise + Math.sqrt(undrawn) * random.normal() };
  }
}
