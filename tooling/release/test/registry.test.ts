import { root } from "@mort/testing";
import { expect, it } from "vitest";
import { errorCodes, warningCodes } from "../../../packages/core/src";
import { raisedCodes } from "../src/codes";
import { compile } from "../src/workspace";

it("the registry lists exactly the codes that the source raises", { tags: "slow" }, () => {
  const listed = new Set([errorCodes, ...Object.values(warningCodes)].flatMap(Object.keys));
  const raised = raisedCodes(compile(root));
  // A graduation passes on its reference's warnings under a prefix.
  const isListed = (code) => listed.has(code) || listed.has(code.replace(/^reference-/, ""));
  expect({
    unlisted: raised.filter((code) => !isListed(code)),
    unraised: [...listed].filter((code) => !raised.includes(code)),
  }).toEqual({ unlisted: [], unraised: [] });
});

it("a warning is of one kind only", () => {
  const codes = Object.values(warningCodes).flatMap(Object.keys);
  expect(codes).toEqual([...new Set(codes)]);
});
