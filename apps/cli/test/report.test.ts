import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mortalityRows, syntheticScheme } from "@mort/data-hmd";
import { writeRows } from "@mort/data-hmd/node";
import { runMort, runMortJson } from "@mort/testing";
import { afterAll, beforeAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-report-"));
const file = (name) => join(folder, name);
const scheme = file("synthetic-scheme.csv");

beforeAll(() => writeRows(scheme, mortalityRows(syntheticScheme())));
afterAll(() => rmSync(folder, { recursive: true }));

describe("mort demo and mort report", { tags: "slow" }, () => {
  it("prints the figures that open the page, and the page's name, with progress", () => {
    const demo = runMort("demo", "--out", file("demo.html"), "--write-data", folder);
    const [, annuity] = /Annuity.*?(\d+\.\d\d) \(90% range/.exec(demo.stdout);
    expect(readFileSync(file("demo.html"), "utf8")).toContain(`<dd class="value">${annuity}</dd>`);
    expect(demo.stdout).toContain(file("demo.html"));
    expect(demo.stderr).toContain("[1/7] Forecasting");
  });

  it("reports on the files that the demo wrote, with the flags given", () => {
    const flags = ["--years", "2018-2022", "--age", 70, "--paths", 100, "--title", "A & B"];
    const result = runMortJson("report", scheme, ...flags, "--out", file("own.html"));
    expect(result).toMatchObject({
      basis: "own",
      model: "gp",
      years: [2018, 2019, 2020, 2021, 2022],
    });
    expect(result.figures.map(({ age }) => age)).toEqual([70, 70]);
    expect(readFileSync(file("own.html"), "utf8")).toContain("--title 'A &#38; B'");
  });

  it("names gp, in its JSON and its command, where the model asked for gives no forecast", () => {
    const flags = ["--years", "2020-2022", "--paths", 100];
    const out = ["--out", file("short.html")];
    const result = runMortJson("report", scheme, ...flags, "--model", "m5", ...out);
    expect(result).toMatchObject({ basis: "own", model: "gp" });
    expect(result.figures).toEqual(runMortJson("forecast", scheme, ...flags).figures);
    expect(readFileSync(file("short.html"), "utf8")).toMatch(/mort annuity [^<]*--model gp/);
  });

  it("refuses bad flags, and writes nothing", () => {
    for (const flags of [
      ["--interest", 2],
      ["--reference-sex", "male"],
    ]) {
      expect(runMort("report", scheme, ...flags, "--out", file("bad.html")).status).toBe(2);
    }
    expect(existsSync(file("bad.html"))).toBe(false);
  });
});

describe("--out FILE.svg", () => {
  it("draws the chart that --chart names", () => {
    runMort("fit", scheme, "--model", "m5", "--chart", "qq", "--out", file("qq.svg"));
    expect(readFileSync(file("qq.svg"), "utf8")).toMatch(/^<svg .*aria-label="QQ plot.*Model m5/);
  });

  it("is refused where there is no chart, and --chart is refused without it", () => {
    expect(runMort("compare", scheme, "--out", file("no.svg")).stderr).toMatch(/ending must be/);
    expect(runMort("fit", scheme, "--chart", "qq").stderr).toMatch(/--out FILE.svg/);
  });
});
