import { InputError, type Warning } from "@mort/core";
import type { ClosureSettings } from "../closure";
import type { ProbabilityList } from "../source";
import { type BaseRates, closeTable, singleAgesOf } from "./base-rates";
import type { TableOptions } from "./options";
import { selectedRates } from "./select";

/** The q of the base year by true age: selected, closed, rated and multiplied, on either table. */
export class BaseTable {
  readonly firstAge: number;
  /** The oldest age that the table itself gives. */
  readonly lastAge: number;
  /** The oldest age with a rate, once it is closed. */
  readonly finalAge: number;
  readonly isGrouped: boolean;
  /** The first age of the table for after retirement. */
  readonly firstRetiredAge: number;
  readonly retired: BaseRates;
  private readonly active?: BaseRates;
  private readonly rating: number;

  constructor(
    table: ProbabilityList,
    private readonly options: TableOptions,
    settings: ClosureSettings | undefined,
  ) {
    const { ageRating = 0, selectedAt, selectRows, beforeRetirement } = options;
    const ultimate = singleAgesOf(table);
    const select = table.select && { ...table.select, rows: selectRows ?? table.select.rows };
    const given =
      select && selectedAt !== undefined
        ? selectedRates(ultimate, select, selectedAt + ageRating)
        : ultimate;
    const active = beforeRetirement && singleAgesOf(beforeRetirement);
    this.rating = ageRating;
    this.retired = closeTable(given, settings);
    this.active = active && closeTable(active, { method: "none" });
    this.isGrouped = ultimate.isGrouped || Boolean(active?.isGrouped);
    this.firstRetiredAge = Math.max(given.firstAge - ageRating, 0);
    this.firstAge = Math.max(Math.min(given.firstAge, active?.firstAge ?? Infinity) - ageRating, 0);
    this.lastAge = given.firstAge + given.q.length - 1 - ageRating;
    this.finalAge = given.firstAge + this.retired.q.length - 1 - ageRating;
  }

  /** Whether everyone has died by the end of the final age. */
  get isClosed(): boolean {
    return this.retired.q[this.retired.q.length - 1] === 1;
  }

  /** What the closure has to say to a life that is followed to this age. */
  ending(lastAge: number): Pick<BaseRates, "closure"> & { warnings: readonly Warning[] } {
    const { closure, warnings } = this.retired;
    const from = closure ? closure.from - this.rating : this.finalAge;
    return lastAge >= from ? { closure, warnings } : { closure: null, warnings: [] };
  }

  q(age: number, retirementAge = this.options.retirementAge ?? 0): number {
    const isActive = age < Math.max(retirementAge, this.firstRetiredAge);
    const rates = isActive && this.active ? this.active : this.retired;
    const q = rates.q[age + this.rating - rates.firstAge] ?? this.refuse(age, rates);
    return q === 1 ? 1 : q * (this.options.multiplier ?? 1);
  }

  private refuse(age: number, rates: BaseRates): never {
    const { selectedAt } = this.options;
    const rated = this.rating === 0 ? "" : `, rated as ${age + this.rating}`;
    const owner = rates === this.active ? "the table before retirement" : "the table";
    const life =
      selectedAt === undefined || rates === this.active
        ? ""
        : ` for a life selected at ${selectedAt}`;
    const isYoung = !this.active && !life && age < this.firstAge;
    throw new InputError(
      "age-out-of-range",
      `Asked for age ${age}${rated}, but ${owner} has ages ${rates.firstAge}-${rates.firstAge + rates.q.length - 1}${life}.` +
        (isYoung ? " For younger ages, add a table before retirement (--before-retirement)." : ""),
    );
  }
}
