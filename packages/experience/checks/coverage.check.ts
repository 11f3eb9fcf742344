import { mean, randomStream, sequence } from "@mort/core";
import { tableRates } from "@mort/life-tables";
import { describe, expect, it } from "vitest";
import { experience } from "../src";

// Gompertz's law by whole ages, under which about two lives in five die within their ten years.
const forces = sequence(60, 109).map((age) => 0.012 * Math.exp(0.1 * (age - 65)));
const table = tableRates({ firstAge: 60, q: [...forces.map((force) => -Math.expm1(-force)), 1] });
const livesPerDeath = 2.07;

/** Lives who enter at 60 to 90, with lognormal pensions. The true ratio is the same for all. */
function scheme(deaths, spread, truth, replicate) {
  const random = randomStream(1, "coverage", deaths, replicate);
  const count = Math.round((deaths * livesPerDeath) / truth);
  const entryAge = Float64Array.from({ length: count }, () => 60 + 30 * random.uniform());
  const outcome = new Uint8Array(count);
  const exitAge = entryAge.map((entry, i) => {
    let store = -Math.log(random.uniform());
    for (let age = entry; age < entry + 10; age = Math.floor(age) + 1) {
      const force = truth * forces[Math.floor(age) - 60];
      const time = Math.min(Math.floor(age) + 1, entry + 10) - age;
      if (store < force * time) {
        outcome[i] = 2;
        return age + store / force;
      }
      store -= force * time;
    }
    return entry + 10;
  });
  const [none, zeros] = [entryAge.map(() => Number.NaN), new Int32Array(count)];
  return {
    ...{ kind: "records", label: "Simulated", count, calendar: "none", lines: zeros, person: null },
    ...{
      sex: { levels: ["total"], codes: zeros },
      birth: none,
      entryAge,
      exitAge,
      deathAge: none,
      outcome,
    },
    ...{
      pension: entryAge.map(() => Math.exp(spread * random.normal())),
      columns: {},
      warnings: [],
    },
  };
}

/** The shares of intervals that lie wholly above the truth, and wholly below it. */
function misses(intervals, truth) {
  return [
    mean(intervals.map(({ lower }) => Number(lower > truth))),
    mean(intervals.map(({ upper }) => Number(upper < truth))),
  ];
}

const shown = ([above, below]) =>
  `${(100 * (1 - above - below)).toFixed(1)}% (${(100 * above).toFixed(1)}, ${(100 * below).toFixed(1)})`;

describe("90% intervals, when a tenth of the members hold 59% of the pensions", () => {
  it.each([
    [50, 4000],
    [500, 2000],
    [5000, 1000],
  ])("cover about 90% at %i deaths, and miss evenly", (deaths, replicates) => {
    const truth = 0.85;
    const results = sequence(1, replicates).map((replicate) =>
      experience(scheme(deaths, 1.5, truth, replicate), { table, by: [] }),
    );
    const [lives, amounts] = ["lives", "amounts"].map((weight) =>
      results.map((result) => result[weight][0]),
    );
    const normal = amounts.map(({ ratio, standardError }) => ({
      lower: ratio - 1.645 * standardError,
      upper: ratio + 1.645 * standardError,
    }));
    const found = [lives, amounts, normal].map((intervals) => misses(intervals, truth));
    console.log(
      `| ${Math.round(mean(lives.map((row) => row.deaths)))} | ${replicates} | ${found.map(shown).join(" | ")} |`,
    );
    // A point of allowance for a discrete or skewed count, and three standard errors of the simulation.
    const allowed = 0.01 + 3 * Math.sqrt((0.05 * 0.95) / replicates);
    for (const share of found.slice(0, 2).flat())
      expect(Math.abs(share - 0.05)).toBeLessThan(allowed);
  });
});

describe("the error in an assumption's level", () => {
  function coverage(deaths, truth, credibility) {
    const covered = sequence(1, 600).map((replicate) => {
      const { assumption } = experience(scheme(deaths, 1.1, truth, replicate), {
        table,
        by: [],
        credibility,
      });
      const [{ multiplier, levelError }] = assumption.levels;
      return Number(Math.abs(Math.log(multiplier / truth)) < 1.645 * levelError);
    });
    return mean(covered);
  }

  it.each([150, 1500])(
    "at %i deaths covers 90% with full credibility, and not much less with any",
    (deaths) => {
      const earned = [0.7, 0.85, 1, 1.3].map((truth) => coverage(deaths, truth));
      const full = coverage(deaths, 0.85, 1);
      console.log(
        `| ${deaths} | ${[...earned, full].map((share) => `${(100 * share).toFixed(0)}%`).join(" | ")} |`,
      );
      expect(Math.abs(full - 0.9)).toBeLessThan(0.04);
      expect(Math.min(...earned)).toBeGreaterThan(0.86);
    },
  );
});
