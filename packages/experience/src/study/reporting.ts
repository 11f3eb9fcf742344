import { chiSquareTail, sum, type Warning } from "@mort/core";
import { counted } from "./checks";
import { roughBirth } from "./period";
import type { Spells } from "./spells";

/** Adult mortality rises by about a tenth with each year of age. The level comes from the deaths. */
const slope = 0.095;
const recentMonths = [1, 2, 3, 6, 12, 24];
const earlierMonths = 60;

/** Deaths in each month, and the lives' risk then in arbitrary units. Month 0 is the study's last. */
function byMonth(
  spells: Spells,
  start: number,
  end: number,
): { deaths: Float64Array; risk: Float64Array } {
  const { records, from, to, died, used } = spells;
  const months = Math.floor(12 * (end - start)) + 2;
  const deaths = new Float64Array(months);
  const risk = new Float64Array(months);
  const steps = new Float64Array(months);
  for (let i = 0; i < records.count; i++) {
    if (!used[i]) continue;
    const ageAtEnd = end - roughBirth(records, i);
    const weight = Math.exp(slope * ageAtEnd);
    const exit = Math.max(12 * (ageAtEnd - to[i]), 0);
    const entry = Math.max(12 * (ageAtEnd - from[i]), 0);
    deaths[Math.floor(exit)] += died[i];
    steps[Math.floor(exit)] += weight;
    steps[Math.floor(entry)] -= weight;
    risk[Math.floor(exit)] -= weight * (exit % 1);
    risk[Math.floor(entry)] += weight * (entry % 1);
  }
  let present = 0;
  for (let month = 0; month < months; month++) {
    present += steps[month];
    risk[month] = Math.max(risk[month] + present, 0) * Math.exp((-slope * month) / 12);
  }
  return { deaths, risk };
}

/**
 * Warns of too few deaths at either end of the study. At the end, they have not been reported yet. At
 * the start, those who died before some date were purged from the records, and the survivors' time
 * before it counts as if nobody could die. `start` and `end` are decimal years.
 */
export function reportingWarnings(spells: Spells, start: number, end: number): Warning[] {
  const { deaths, risk } = byMonth(spells, start, end);
  const total = (values: Float64Array, first: number, last: number): number =>
    sum(values.subarray(first, last));
  const rateIn = (first: number, last: number): number =>
    total(deaths, Math.max(first, 0), last) / total(risk, Math.max(first, 0), last);
  const warnings: Warning[] = [];

  const [worst] = recentMonths
    .map((months) => {
      const actual = total(deaths, 0, months);
      const expected = total(risk, 0, months) * rateIn(months, months + earlierMonths);
      // Summer alone can bring deaths a fifth below the year's average.
      const isShort =
        actual < 0.7 * expected && total(deaths, months, months + earlierMonths) >= expected;
      const chance = isShort ? chiSquareTail(2 * expected, 2 * actual + 2) : 1;
      return { months, actual, expected, chance };
    })
    .sort((a, b) => a.chance - b.chance);
  if (worst.chance < 0.001) {
    const when = worst.months === 1 ? "month has" : `${worst.months} months have`;
    warnings.push({
      code: "deaths-unreported",
      message: `The study's last ${when} ${counted(worst.actual, "death")}, where the years before suggest ${Math.round(worst.expected)}. Recent deaths may be unreported, which makes mortality too low. End the study earlier (--to).`,
    });
  }

  const firstDeath = deaths.findLastIndex((count) => count > 0) + 1;
  const following = total(deaths, Math.max(firstDeath - earlierMonths, 0), firstDeath);
  const missed =
    total(risk, firstDeath, risk.length) * rateIn(firstDeath - earlierMonths, firstDeath);
  // The chance that none of so many deaths would come before the first of them.
  if (following >= 10 && (following / (following + missed)) ** following < 1e-5) {
    const year = Math.floor(end - (firstDeath - 1) / 12 + 0.01);
    warnings.push({
      code: "deaths-start-late",
      message: `No death is recorded before ${year}, though the time observed until then suggests ${Math.round(missed)}. If earlier deaths were removed from the records, mortality comes out too low. Start the study when the deaths start (--from).`,
    });
  }
  return warnings;
}
