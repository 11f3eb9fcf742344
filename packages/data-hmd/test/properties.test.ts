import { InputError, mortalityData } from "@mort/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  groupAges,
  mortalityRows,
  parseHmd,
  parseMortality,
  parseTable,
  toCsv,
  toXlsx,
} from "../src";
import { cleanText, country, file, males, numbers, zip } from "./samples";

const runs = (numRuns) => ({ seed: 7, numRuns: numRuns * Number(process.env.MORT_FUZZ ?? 1) });
const widths = fc.array(fc.constantFrom(1, 1, 4, 5), { minLength: 1, maxLength: 5 });
const starts = (first, all) => all.map((_, i) => all.slice(0, i).reduce((a, b) => a + b, first));

const anyData = fc
  .record({
    firstAge: fc.nat(80),
    ageWidths: widths,
    yearWidths: widths,
    openAge: fc.boolean(),
    sex: fc.constantFrom(undefined, "female", "male", "total"),
    exposureType: fc.constantFrom("central", "initial"),
    deaths: fc.array(
      fc.option(fc.oneof(fc.nat(999), fc.double({ min: 1, max: 999, noNaN: true }))),
      { minLength: 25, maxLength: 25 },
    ),
    exposure: fc.array(fc.option(fc.double({ min: 1000, max: 1e22, noNaN: true })), {
      minLength: 25,
      maxLength: 25,
    }),
  })
  .map(({ firstAge, deaths, exposure, ...rest }) => {
    const [ages, years] = [starts(firstAge, rest.ageWidths), starts(1990, rest.yearWidths)];
    const table = (values) =>
      ages.map((_, row) => years.map((_, column) => values[5 * row + column]));
    return mortalityData({
      ...rest,
      ages,
      years,
      deaths: table(deaths),
      exposure: table(exposure),
    });
  });

test.each([
  ["CSV", toCsv, 150],
  ["xlsx", toXlsx, 15],
])("data written as %s read back the same", async (_, write, count) => {
  const property = fc.asyncProperty(anyData, async (data) => {
    const { label, source, ...read } = await parseMortality([
      file("t", await write(mortalityRows(data))),
    ]);
    expect({ ...read, label: data.label }).toEqual(data);
  });
  await fc.assert(property, runs(count));
});

test("grouping keeps the totals", () => {
  const counts = fc.array(fc.nat(1000), { minLength: 1, maxLength: 30 });
  const property = fc.property(counts, fc.integer({ min: 1, max: 12 }), (values, width) => {
    const table = values.map((value) => [value]);
    const data = mortalityData({
      ages: values.map((_, i) => i),
      years: [2000],
      deaths: table,
      exposure: table,
    });
    const { deaths, ageWidths } = groupAges(data, { width });
    const total = (all) => all.flat().reduce((a, b) => a + b);
    expect([total(deaths), total(ageWidths)]).toEqual([total(values), values.length]);
  });
  fc.assert(property, runs(50));
});

const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.string({ unit: fc.constantFrom(...'09.,;-+e" \t\n\r%'), maxLength: 9 }).map(Buffer.from),
    ),
  ),
  { minLength: 1, maxLength: 4 },
);

function mutate({ name, bytes }, changes, keepLength = false) {
  const changed = changes.reduce((current, [position, removed, inserted]) => {
    const at = position % (current.length + 1);
    const resume = at + (keepLength ? inserted.length : removed);
    return Buffer.concat([current.subarray(0, at), inserted, current.subarray(resume)]);
  }, bytes);
  return { name, bytes: changed };
}

/** The result, or undefined after an InputError. Any other error fails the test. */
async function attempt(read) {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const { deaths, exposures } = country();
const matrix = "Deaths\nage;2000;2001\n60-64;1.200,5;3\n65+;4;5\nTotal;1;2\n";
const beside = (other) => (changed) =>
  parseMortality([changed, { ...other, holds: "exposure" }], { sex: "male" });

test.each([
  ["a tidy table", file("t.csv", cleanText), (changed) => parseMortality([changed])],
  [
    "a matrix",
    file("d.csv", matrix),
    beside(file("e.csv", "age,2000,2001\n60-64,9999,99\n65+,99,99")),
  ],
  ["an HMD pair", deaths, beside(exposures)],
  ["an HMD file", deaths, parseHmd],
  [
    "a list",
    file("t.csv", cleanText),
    (changed) => parseTable(changed, { age: { type: "number" } }),
  ],
])("%s with bytes changed gives data or an InputError", async (_, original, read) => {
  const outcomes = new Set();
  const property = fc.asyncProperty(edits, async (changes) => {
    outcomes.add(typeof (await attempt(() => read(mutate(original, changes)))));
  });
  await fc.assert(property, runs(300));
  expect([...outcomes].sort()).toEqual(["object", "undefined"]);
});

test("a zip or workbook with bytes changed gives the same data or an InputError", {
  tags: "slow",
}, async () => {
  const rows = mortalityRows(mortalityData(males));
  for (const original of [
    zip("hmd.zip", [deaths, exposures]),
    file("t.xlsx", await toXlsx(rows)),
  ]) {
    const property = fc.asyncProperty(edits, fc.boolean(), async (changes, keepLength) => {
      const data = await attempt(() =>
        parseMortality([mutate(original, changes, keepLength)], { sex: "male" }),
      );
      if (data) expect(numbers(data)).toEqual(males);
    });
    await fc.assert(property, runs(150));
  }
});
