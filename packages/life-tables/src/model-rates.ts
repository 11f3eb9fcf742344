import { type Cell, InputError, sequence, type Warning } from "@mort/core";
import { type Closure, closureWarnings, leastFitAges } from "./closure";
import { curveForce, LeastSquaresCurve } from "./kannisto";
import { centralRate, finalAge, refuseRate } from "./model-closure";
import { AnchoredCurve } from "./open-group";
import type { Model } from "./source";
import { lastYearOf, rowOf, type Timeline } from "./timeline";

/** A life followed from one single age to another, inclusive. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

type YearCurve = LeastSquaresCurve | AnchoredCurve;

/** From this force a life has under two years left, whatever the slope of the curve. */
const forceOfLastYears = 0.5;

function refuseHorizon({ rates, history }: Model, year: number): never {
  const remedy = history
    ? `Project with a horizon of at least ${year - rates.years[0] + 1}.`
    : "Project them first, or use a period basis.";
  throw new InputError(
    "horizon-too-short",
    `Following the cohort needs rates up to ${year}, but they end in ${lastYearOf(rates)}. ${remedy}`,
  );
}

/**
 * The rates m that some lives meet at each single age, on the central rates or on any path. Each
 * cell is read once, however many lives share it, and the closure is refitted to each calendar year
 * of each path.
 */
export class ModelRates {
  /** One array for each life, overwritten by `read`. */
  readonly lives: Float64Array[];
  private readonly slotOfCell = new Map<string, number>();
  private readonly central: number[] = [];
  private readonly simulated: { cell: Cell; slot: number }[] = [];
  private readonly curves = new Map<number, YearCurve>();
  private readonly extended: { curve: YearCurve; age: number; slot: number }[] = [];
  private readonly slots: Int32Array[];
  private readonly values: Float64Array;
  private readonly pathValues: Float64Array;
  private readPath?: (path: number, out: Float64Array) => void;
  private readings = 0;
  private boundedReadings = 0;

  constructor(
    private readonly model: Model,
    private readonly closure: Closure | null,
    spans: readonly Span[],
    timeline: Timeline,
  ) {
    // The final open group borrows the year before it, so a life aged x needs 120 - x years.
    const lastStep = ({ from }: Span): number => Math.max(finalAge(model) - 1 - from, 0);
    const yearAt = (span: Span, age: number): number =>
      timeline.year + (timeline.basis === "cohort" ? Math.min(age - span.from, lastStep(span)) : 0);
    const lastYear = Math.max(...spans.map((span) => yearAt(span, span.to)));
    if (lastYear > lastYearOf(model.rates)) refuseHorizon(model, lastYear);
    this.slots = spans.map((span) =>
      Int32Array.from(sequence(span.from, span.to), (age) => this.slotAt(age, yearAt(span, age))),
    );
    this.lives = this.slots.map((slots) => new Float64Array(slots.length));
    this.values = new Float64Array(this.central.length);
    this.pathValues = new Float64Array(this.simulated.length);
  }

  private slotAt(age: number, year: number): number {
    const { closure, model } = this;
    if (!closure?.fitAges || age < closure.from) {
      return this.sourceSlot({ age: model.rates.ages[rowOf(model.rates, age)], year });
    }
    const curve = this.curves.get(year) ?? this.addCurve(year, closure.fitAges);
    const slot = this.central.push(0) - 1;
    this.extended.push({ curve, age: age + 0.5, slot });
    return slot;
  }

  private sourceSlot(cell: Cell): number {
    const key = `${cell.age} ${cell.year}`;
    const known = this.slotOfCell.get(key);
    if (known !== undefined) return known;
    const slot = this.central.push(centralRate(this.model, cell) ?? refuseRate(cell, null)) - 1;
    this.slotOfCell.set(key, slot);
    if (cell.year >= this.model.rates.years[0]) this.simulated.push({ cell, slot });
    return slot;
  }

  private addCurve(year: number, [first, last]: readonly [number, number]): YearCurve {
    const { ages, ageWidths } = this.model.rates;
    const wanted = ages.filter((age) => age >= first && age <= last);
    const present = wanted.filter((age) => centralRate(this.model, { age, year }) !== null);
    // With too few rates, asking for them all names the first that is missing.
    const used = present.length >= (this.closure?.anchored ? 1 : leastFitAges) ? present : wanted;
    const curve = new (this.closure?.anchored ? AnchoredCurve : LeastSquaresCurve)(
      used.map((age) => age + ageWidths[ages.indexOf(age)] / 2),
      used.map((age) => this.sourceSlot({ age, year })),
    );
    this.curves.set(year, curve);
    return curve;
  }

  private loadPath(path: number): void {
    const { simulated, pathValues, values } = this;
    if (simulated.length === 0) return;
    this.readPath ??= this.model.paths?.reader(simulated.map(({ cell }) => cell));
    this.readPath?.(path, pathValues);
    for (let i = 0; i < simulated.length; i++) {
      if (!(pathValues[i] >= 0)) refuseRate(simulated[i].cell, pathValues[i]);
      values[simulated[i].slot] = pathValues[i];
    }
  }

  /** Chance takes some paths to a bound at the oldest ages, which matters only if lives go on. */
  private leavesLong(curve: YearCurve): boolean {
    return curveForce(curve, this.closure?.from ?? curve.centre) < forceOfLastYears;
  }

  /** Fills `lives` from one path, or from the central rates when no path is named. */
  read(path?: number): Float64Array[] {
    const { values, lives } = this;
    values.set(this.central);
    if (path !== undefined) this.loadPath(path);
    let bounded = false;
    for (const curve of this.curves.values()) {
      curve.fit(values);
      bounded ||= curve.bounded && (path === undefined || this.leavesLong(curve));
    }
    this.readings++;
    if (bounded) this.boundedReadings++;
    for (const { curve, age, slot } of this.extended) values[slot] = curveForce(curve, age);
    for (let life = 0; life < lives.length; life++) {
      const slots = this.slots[life];
      const rates = lives[life];
      for (let i = 0; i < slots.length; i++) rates[i] = values[slots[i]];
    }
    return lives;
  }

  /** What the readings so far have shown about the closure. */
  warnings(): Warning[] {
    const share = (100 * this.boundedReadings) / this.readings;
    const where = this.readings > 1 ? ` on ${Number(share.toPrecision(2))}% of the paths` : "";
    const message =
      `The oldest rates fall with age, or lie outside 0 to 1, in some year${where}. The closure ` +
      "was kept level or within those bounds there, and is a poor guide to the oldest ages.";
    return [
      ...closureWarnings(this.closure),
      ...(this.boundedReadings > 0 ? [{ code: "closure-bounded", message }] : []),
    ];
  }
}
