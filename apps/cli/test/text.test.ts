import { expect, it } from "vitest";
import { fixed } from "../src/output/text";

it.each([
  [-0.04, 1, "0.0"],
  [-0.4, 0, "0"],
  [-0.06, 1, "-0.1"],
  [-100, 0, "-100"],
])("writes %f to %i decimals as %s, with no sign on nothing", (value, decimals, text) => {
  expect(fixed(value, decimals)).toBe(text);
});
