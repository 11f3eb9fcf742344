import { sequence, sum } from "@mort/core";
import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import { errorCode, logisticPaths, makeham } from "../../life-tables/test/fixtures";
import { annuity, horizonFor, price, pureEndowment } from "../src";

const interest = 0.05;
const on = (terms, fractionalAge) =>
  price(annuity(terms), makeham, { interest, fractionalAge }).mean;

describe("Woolhouse's formula", () => {
  const monthly = { frequency: 12, timing: "advance" };

  it("takes 11/24 from the yearly annuity, on one life or two", () => {
    for (const lives of [{ age: 65 }, { age: 65.4, secondLife: { age: 61, status: "joint" } }]) {
      const yearly = on({ ...lives, timing: "advance" });
      expectClose(on({ ...lives, ...monthly }, "woolhouse"), yearly - 11 / 24, { absolute: 1e-12 });
    }
  });

  it("takes 11/24 (uEx - u+nEx) from one that is deferred and temporary", () => {
    const terms = { age: 55, deferral: 10, term: 20, timing: "advance" };
    const [start, end] = [10, 30].map(
      (term) => price(pureEndowment({ age: 55, term }), makeham, { interest }).mean,
    );
    expectClose(on({ ...terms, ...monthly }, "woolhouse"), on(terms) - (11 / 24) * (start - end), {
      absolute: 1e-12,
    });
  });
});

describe("an age that is not whole", () => {
  const survivors = (age, within) => {
    const year = Math.floor(age + 1e-12) - makeham.firstAge;
    if (year >= makeham.q.length) return 0;
    const reached = makeham.q.slice(0, year).reduce((alive, q) => alive * (1 - q), 1);
    return reached * within(makeham.q[year], Math.max(age - year - makeham.firstAge, 0));
  };

  it.each([
    ["uniform", (q, s) => 1 - s * q],
    ["constant-force", (q, s) => (1 - q) ** s],
    ["balducci", (q, s) => (1 - q) / (1 - (1 - s) * q)],
  ])("is priced by l(x + t) / l(x) under %s deaths", (name, within) => {
    const [age, deferral] = [63.3, 1.7];
    const expected = sequence(1, 4 * 64).map((payment) => {
      const time = deferral + payment / 4;
      const size = 1.03 ** (Math.ceil(time) - 2) / 4;
      return (size * 1.05 ** -time * survivors(age + time, within)) / survivors(age, within);
    });
    expectClose(on({ age, deferral, frequency: 4, escalation: 0.03 }, name), sum(expected), {
      relative: 1e-12,
    });
  });

  it("meets each calendar year's rates for the time that it spends in it", () => {
    const paths = logisticPaths({ count: 2 });
    const force = (age, year) => 1 / (1 + Math.exp(2.8 - 0.11 * (age - 80) + 0.02 * year));
    let alive = 1;
    const payments = sequence(0, 53).map((year) => {
      alive *= Math.exp(-(0.25 * force(65 + year, year) + 0.75 * force(66 + year, year)));
      return alive * 1.05 ** -(year + 1);
    });
    const result = price(annuity({ age: 65.75 }), paths, {
      interest,
      fractionalAge: "constant-force",
    });
    // One q for each year of age moves survival by up to 0.75 x 0.25 x 2% of a year's force, here about 4%.
    expectClose(result.central, sum(payments), { relative: 0.75 * 0.25 * 0.02 * 0.04 });
  });

  it.each([
    { age: 65.5 },
    { age: 65.5, term: 10 },
    { age: 120.5 },
    { age: 50.2, deferral: 4.8, term: 3 },
  ])("needs no more than horizonFor gives: %o", (terms) => {
    const contract = annuity(terms);
    const paths = logisticPaths({ count: 2, horizon: horizonFor(contract) });
    expect(errorCode(() => price(contract, paths, { interest }))).toBe("no error");
  });
});
