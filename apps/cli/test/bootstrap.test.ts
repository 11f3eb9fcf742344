import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { dataRows, selectData, sequence } from "@mort/core";
import { syntheticNational, syntheticScheme, toCsv } from "@mort/data-hmd";
import { fit } from "@mort/fitting";
import { likelihoodRatioTest } from "@mort/hypothesis-tests";
import { m6 } from "@mort/models";
import { expectClose, runMort, runMortJson } from "@mort/testing";
import { afterAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-bootstrap-"));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, rows) {
  writeFileSync(join(folder, name), toCsv(rows));
  return join(folder, name);
}

const cells = { ages: [65, 89], years: [2008, 2022] };
const scheme = [
  save("scheme.csv", dataRows(selectData(syntheticScheme(), cells))),
  "--model",
  "m5",
];
const nation = save(
  "nation.csv",
  dataRows(selectData(syntheticNational(), { ages: [55, 95], years: [2000, 2022] })),
);

describe("mort bootstrap", () => {
  it("gives the same on any number of workers, and for a table of one scale", () => {
    const table = save(
      "scale.csv",
      sequence(65, 89).map((age) => ({ age, scale: 2 })),
    );
    const out = join(folder, "refits.csv");
    const common = ["bootstrap", ...scheme, "--replicates", 120, "--rows", "replicates"];
    const result = runMortJson(...common, "--scale", 2, "--workers", 1);
    expect(runMortJson(...common, "--scale-table", table, "--workers", 2, "--out", out)).toEqual(
      result,
    );
    expect(result).toMatchObject({
      replicates: 120,
      failed: 0,
      periodEffects: ["kappa1", "kappa2"],
      warnings: [],
    });
    expectClose(result.drift.sd, result.drift.largeSampleSd, { relative: 0.2 });
    expect(result.covariance.mean[0][0]).toBeGreaterThan(result.covariance.estimate[0][0]);
    expect(readFileSync(out, "utf8").trim().split("\n")).toHaveLength(121);
  });

  it.skipIf(process.platform === "win32")(
    "reports progress, and stops on Ctrl-C with nothing written",
    { tags: "slow" },
    async () => {
      const out = join(folder, "never.json");
      const entry = fileURLToPath(new URL("../dist/mort.js", import.meta.url));
      const child = spawn(process.execPath, [
        entry,
        "bootstrap",
        nation,
        "--model",
        "m7",
        "--replicates",
        "500000",
        "--workers",
        "2",
        "--out",
        out,
      ]);
      let errors = "";
      child.stderr.on("data", (text) => {
        if (errors === "") child.kill("SIGINT");
        errors += text;
      });
      const [status] = await once(child, "close");
      expect(errors).toMatch(/^Refitted \d+ of 500000.*\nInterrupted/);
      expect([status, existsSync(out)]).toEqual([130, false]);
    },
  );
});

it("--replicates widens a projection and a price", () => {
  const width = (...more) =>
    runMortJson("project", ...scheme, "--horizon", 1, "--paths", 2000, ...more).rates.map(
      ({ lower, upper }) => upper - lower,
    )[10];
  expect(width("--replicates", 100, "--workers", 1)).toBeGreaterThan(1.1 * width());
  const sd = (...more) =>
    runMortJson("annuity", ...scheme, "--age", 65, "--term", 20, "--paths", 2000, ...more).sd;
  expect(sd("--replicates", 100, "--workers", 1)).toBeGreaterThan(1.1 * sd());
});

describe("mort test", () => {
  it("lrt fits a wider reference on the same cells", () => {
    const fits = [syntheticScheme(), syntheticNational()].map((data) => fit(m6(), data, cells));
    const { statistic, df, pValue } = likelihoodRatioTest(...fits, { on: "period" });
    const result = runMortJson(
      "test",
      "lrt",
      scheme[0],
      "--model",
      "m6",
      "--reference",
      nation,
      "--on",
      "kappa1,kappa2",
    );
    expectClose([result.statistic, result.df, result.pValue], [statistic, df, pValue], {
      relative: 1e-9,
    });
  });

  it("lrt tests nested models, with a bootstrap p-value", () => {
    const { stdout } = runMort(
      "test",
      "lrt",
      ...scheme,
      "--within",
      "m6",
      "--replicates",
      50,
      "--workers",
      1,
    );
    expect(stdout).toMatch(
      /m5 within m6[\s\S]*Degrees of freedom +37\n[\s\S]*Bootstrap p-value, 50 replicates +0\.\d+/,
    );
  });

  it("power prices the annuity that the ages allow, and says why not the other", () => {
    const result = runMortJson(
      "test",
      "power",
      ...scheme,
      "--shift",
      "kappa1",
      "--replicates",
      0,
      "--points",
      3,
    );
    expect(result.curve.map(({ lambda }) => lambda > result.lambda50)).toEqual([
      false,
      false,
      true,
    ]);
    expect(result.impact.prices.map(({ change }) => Math.sign(change))).toEqual([-1]);
    expect(result.warnings.map(({ code }) => code)).toContain("annuity-left-out");
  });
});

it.each([
  [["bootstrap", ...scheme, "--replicates", 1_000_000, "--level", 90], /level must be/],
  [["annuity", ...scheme, "--age", 65, "--workers", 2], /--workers needs --replicates/],
  [
    ["project", ...scheme, "--replicates", 1_000_000, "--period-process", "noise-corrected"],
    /count it twice/,
  ],
  [["test", "lrt", ...scheme], /--reference DATA/],
  [
    ["test", "lrt", nation, "--model", "m5", "--reference", scheme[0]],
    /In the reference: Asked for ages 55-95/,
  ],
  [["test", "power", ...scheme, "--shift", "gamma"], /one of kappa1, kappa2/],
])("refuses bad input at once (%#)", (words, message) => {
  const { status, stderr } = runMort(...words);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
