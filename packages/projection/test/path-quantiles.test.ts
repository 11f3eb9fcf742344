import { quantiles, randomStream } from "@mort/core";
import { expect, it } from "vitest";
import { pathQuantiles } from "../src/path-quantiles";

const count = 10_000;
const random = randomStream(1);
const samples = Object.entries({
  normal: () => random.normal(),
  skewed: () => Math.exp(random.normal()),
  "heavy tails": () => Math.exp(20 * random.normal()),
  ties: () => Math.round(2 * random.normal()),
  constant: () => 3,
  "ascending, so that the first paths mislead": (path) => path,
  "one wild path": (path) => (path === 17 ? 1e300 : random.uniform()),
}).map(([name, draw]) => ({
  name,
  values: Array.from({ length: count }, (_, path) => draw(path)),
}));

function source(reads = new Map()) {
  const reader = (some) => (path, out) => {
    some.forEach(({ name, values }, i) => {
      out[i] = values[path];
      reads.set(name, (reads.get(name) ?? 0) + 1);
    });
  };
  return { count, reader };
}

it.each([
  [[0.5, 0.1, 0.9], undefined],
  [[0.5, 0.1, 0.9], 15_000],
  [[0.5, 0.0005, 0.9995], undefined],
  [[0, 1], 15_000],
])("gives exactly the sample quantiles %j, whatever the values", (probabilities, mostHeld) => {
  const expected = samples.map(({ values }) => quantiles(values, probabilities));
  expect(pathQuantiles(samples, source(), probabilities, mostHeld)).toEqual(expected);
});

it("reads again only the items that the first paths misled it about", () => {
  const reads = new Map();
  pathQuantiles(samples, source(reads), [0.5, 0.25, 0.75, 0.1, 0.9, 0.05, 0.95]);
  expect(reads.get("normal")).toBe(count);
  expect(reads.get(samples[5].name)).toBe(2 * count);
});
