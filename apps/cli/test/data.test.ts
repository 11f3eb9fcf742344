import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { describeRealData, realDataPath, runMort, runMortJson } from "@mort/testing";
import { afterAll, describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-data-"));
afterAll(() => rmSync(folder, { recursive: true }));

function put(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const lines = [2000, 2001].flatMap((year) =>
  [60, 61, 62, 63, 64].map((age) => `${year},${age},${age - 59},100`),
);
const table = put("table.csv", `year,age,deaths,exposure\n${lines.join("\n")}\n`);

describe("mort data", () => {
  it("passes the reading flags on", () => {
    const path = put(
      "odd.csv",
      "When;age;Died, all causes;Lives\n2000;60;-;1.234\n2000;65;7;900\n",
    );
    const flags =
      "--decimal comma --dash zero --age-width 5 --open-age --exposure-type initial --delimiter semicolon";
    const columns = "year=When,deaths=Died, all causes,exposure=Lives";
    expect(runMortJson("data", path, "--columns", columns, ...flags.split(" "))).toMatchObject({
      ...{
        ages: [60, 65],
        ageWidths: [5, 1],
        openAge: true,
        years: [2000],
        exposureType: "initial",
      },
      ...{ deaths: [[0], [7]], exposure: [[1234], [900]] },
    });
  });

  it("pools, groups and adds, and reads back what it writes", () => {
    const out = join(folder, "out.xlsx");
    const flags = [
      "--ages",
      "60-63",
      "--pool-from",
      63,
      "--group-ages",
      "60,61,63",
      "--add",
      table,
    ];
    expect(runMort("data", table, ...flags, "--out", out).stdout).toMatch(
      /Age groups 60, 61-62, 63-64[\s\S]*2001 +3 +30 +1000/,
    );
    expect(runMortJson("data", out)).toMatchObject({
      ageWidths: [1, 2, 2],
      deaths: [
        [2, 2],
        [10, 10],
        [18, 18],
      ],
    });
  });

  it("exits with 2 on a bad file, naming the line and writing nothing", () => {
    const out = join(folder, "never.csv");
    const run = runMort(
      "data",
      put("bad.csv", "year,age,deaths,exposure\n2000,60,x,1\n"),
      "--out",
      out,
    );
    expect([run.status, run.stdout, existsSync(out)]).toEqual([2, "", false]);
    expect(run.stderr).toMatch(/bad.csv, line 2/);
  });

  it.each([
    [table, /overwrite the input/],
    [join(folder, "out.doc"), /\.csv/],
    [join(folder, "none", "out.csv"), /no folder/],
  ])("refuses --out %s", (out, message) => {
    const run = runMort("data", table, "--ages", "60-61", "--out", out);
    expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(readFileSync(table, "utf8")).toContain("2001,64");
  });

  it("refuses a reading flag on a saved fit", () => {
    const saved = join(folder, "fit.json");
    runMortJson("fit", table, "--model", "cbd", "--out", saved);
    expect(runMort("fit", saved, "--exposure-type", "initial").stderr).toMatch(
      /--exposure-type cannot change/,
    );
  });
});

it("mort fetch fills the cache from a mock on loopback, and prints no credentials", async () => {
  const server = createServer(({ method, url }, response) => {
    const kind = url.includes("Deaths") ? ["Deaths", 1] : ["Exposure to risk", 50];
    if (method === "POST")
      response.writeHead(302, { location: "/", "set-cookie": "Authorization=1" }).end();
    else if (!url.startsWith("/File"))
      response.end('<input name="__RequestVerificationToken" value="t">');
    else
      response.end(
        `Erewhon, ${kind[0]} (period 1x1)\n\nYear Age Female Male Total\n2000 0 ${kind[1]} . .\n`,
      );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${server.address().port}`;
  const env = {
    MORT_HMD_URL: url,
    MORT_CACHE: folder,
    HMD_USERNAME: "a@example.test",
    HMD_PASSWORD: "pa55word",
  };
  const entry = fileURLToPath(new URL("../dist/mort.js", import.meta.url));
  const run = await promisify(execFile)(process.execPath, [entry, "fetch", "ERE", "--url", url], {
    env,
  }).finally(() => server.close());
  expect(run.stdout + run.stderr).not.toMatch(/pa55word|example.test/);
  const cached = run.stdout.trim().split("\n").at(-1);
  expect(runMortJson("data", cached, "--sex", "female")).toMatchObject({
    deaths: [[1]],
    exposure: [[50]],
  });
});

describeRealData("the HMD's folders", () => {
  it("all load and fit", { tags: "slow" }, () => {
    const countries = readdirSync(realDataPath("hmd"));
    expect(countries.length).toBeGreaterThan(0);
    for (const country of countries) {
      const words = "--sex male --model m7 --ages 50-89 --years 1961-2011".split(" ");
      expect(runMortJson("fit", realDataPath(`hmd/${country}`), ...words), country).toMatchObject({
        converged: true,
        nObservations: 2040,
      });
    }
  });

  it("fit Lee-Carter and CBD on grouped ages, but explain why not a cohort model", () => {
    const words = [
      realDataPath("hmd/GBR_SCO"),
      ..."--sex male --resolution 5x1 --years 1961-2011".split(" "),
    ];
    expect(runMortJson("fit", ...words, "--model", "lee-carter", "--ages", "0-89")).toMatchObject({
      converged: true,
      nObservations: 19 * 51,
    });
    expect(runMortJson("fit", ...words, "--model", "cbd", "--ages", "50-89")).toMatchObject({
      converged: true,
      nObservations: 8 * 51,
    });
    const run = runMort("fit", ...words, "--model", "apc", "--ages", "0-89");
    expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(/same width/)]);
  });
});
