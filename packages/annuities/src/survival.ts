/** The ways to value payments that fall between birthdays. */
export const fractionalAges = Object.freeze([
  "uniform",
  "constant-force",
  "balducci",
  "woolhouse",
] as const);

/**
 * The chance of surviving a fraction s of a year of age: 1 - s q (`uniform`), (1 - q)^s
 * (`constant-force`), or (1 - q) / (1 - (1 - s) q) (`balducci`). With `woolhouse`, an annuity paid m
 * times a year in advance is the yearly one less (m - 1) / 2m.
 */
export type FractionalAge = (typeof fractionalAges)[number];

/** The times start, start + 1/frequency, and so on, in years from the valuation. */
export interface Steps {
  readonly start: number;
  readonly frequency: number;
}

/** The chance of living from one fraction of a year of age to a later one. */
function survivalWithin(q: number, from: number, to: number, assumption: FractionalAge): number {
  if (to <= from) return 1;
  if (assumption === "constant-force") return (1 - q) ** (to - from);
  if (assumption === "balducci") return (1 - (1 - from) * q) / (1 - (1 - to) * q);
  return (1 - to * q) / (1 - from * q);
}

/**
 * Writes the chance of being alive at each step, for a life that is `lived` of the way through the
 * first of the years of age that `q` is for.
 */
export function fillSurvival(
  out: Float64Array,
  q: Float64Array,
  lived: number,
  { start, frequency }: Steps,
  assumption: FractionalAge,
): void {
  const origin = (lived + start) * frequency;
  let alive = 1;
  let step = 0;
  for (let year = 0; year < q.length && step < out.length; year++) {
    const dying = q[year];
    const from = year === 0 ? lived : 0;
    const offset = origin - year * frequency;
    const end = Math.min(Math.ceil(frequency - offset), out.length);
    if (step < end) {
      let now = alive * survivalWithin(dying, from, (offset + step) / frequency, assumption);
      if (assumption === "balducci") {
        for (; step < end; step++) {
          out[step] = alive * survivalWithin(dying, from, (offset + step) / frequency, assumption);
        }
      } else if (assumption === "constant-force") {
        const ratio = (1 - dying) ** (1 / frequency);
        for (; step < end; step++, now *= ratio) out[step] = now;
      } else {
        const fall = (alive * dying) / (frequency * (1 - from * dying));
        for (; step < end; step++, now -= fall) out[step] = now;
      }
    }
    alive *= from === 0 ? 1 - dying : survivalWithin(dying, from, 1, assumption);
  }
  // A term's rates may end on its last step. Otherwise they end with a q of 1.
  if (step < out.length) out[step++] = alive;
  out.fill(0, step);
}

/**
 * Woolhouse's formula to two terms, as a change to the chance of being in force: between whole years
 * of payment, its discounted value is put on a straight line.
 */
export function applyWoolhouse(
  inForce: Float64Array,
  discounts: Float64Array,
  frequency: number,
): void {
  for (let first = 0; first + frequency < inForce.length; first += frequency) {
    const opening = inForce[first] * discounts[first];
    const closing = inForce[first + frequency] * discounts[first + frequency];
    for (let part = 1; part < frequency; part++) {
      const line = opening + ((closing - opening) * part) / frequency;
      inForce[first + part] = line / discounts[first + part];
    }
  }
}
