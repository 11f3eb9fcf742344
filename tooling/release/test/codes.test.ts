import { expect, it } from "vitest";
import { findBreaks, takeSnapshot } from "../src/guard";
import { createWorkspace } from "./fixture";

const { places, writePackage } = createWorkspace();
const failure = "declare class Failure { constructor(code: string, message: string); }";

it("fails for each code that is no longer raised, however it was written", async () => {
  writePackage("core", "dist/index.d.ts", "export {};");
  writePackage(
    "core",
    "src/index.ts",
    `${failure}
    const warn = (code: string) => ({ code, message: "" });
    export function check(noun: "age" | "year", isLow: boolean, inner: string) {
      new Failure("only-listed", "");
      new Failure("only-tested", "");
      new Failure(isLow ? "too-low" : "too-high", "");
      new Failure(\`\${noun}-out-of-range\`, "");
      new Failure(\`reference-\${inner}\`, "");
      const table = { "zero-exposure": "" };
      const tabled = Object.entries(table).map(([code, message]) => ({ code, message }));
      return [{ code: "few-paths", message: "" }, warn("thin-data"), warn("moved"), ...tabled];
    }`,
  );
  await takeSnapshot(places);

  writePackage(
    "core",
    "src/index.ts",
    `${failure}
    export const registry = [{ code: "only-listed", meaning: "" }];
    export function check({ code }: { code: string }) {
      if (code === "only-tested") new Failure("too-low", "");
      const moved = "moved";
      new Failure(moved, "");
      new Failure("reference-moved", "");
      return [{ code: "age-out-of-range", message: "" }, { code: "added", message: "" }];
    }`,
  );
  const lost =
    "few-paths only-listed only-tested thin-data too-high year-out-of-range zero-exposure";
  expect(await findBreaks(places, ["codes"])).toEqual(
    lost.split(" ").map((code) => `code ${code}: is never raised`),
  );
});
