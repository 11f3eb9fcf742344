import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mortalityRows, syntheticScheme, toCsv } from "@mort/data-hmd";
import { expectClose, runMort, runMortJson } from "@mort/testing";
import { describe, expect, it } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-inputs-"));

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const scheme = write("scheme.csv", toCsv(mortalityRows(syntheticScheme())));
const json = (command, data, flags, ...rest) =>
  runMortJson(command, data, ...flags.split(" "), ...rest);

function expectRefusal(message, command, data, flags, ...rest) {
  const run = runMort(command, data, ...flags.split(" "), ...rest);
  expect([run.status, run.stderr]).toEqual([2, expect.stringMatching(message)]);
}

describe("a list of members", () => {
  const flags = "--model m5 --source fitted --members";

  it.each(["Normal retirement age", "NPA", "ret_age"])("defers a pension by %s", (name) => {
    const members = write("deferred.csv", `age,sex,pension,${name}\n61,M,1000,65\n`);
    expect(json("value", scheme, flags, members).groups[0].deferral).toBe(4);
  });

  it("has every ignored column named", () => {
    const members = write("more.csv", "age,sex,pension,lump sum,revaluation\n67,M,9,6,0.03\n");
    const run = runMort("value", scheme, ...flags.split(" "), members);
    expect(run.stderr).toContain('ignored: "lump sum", "revaluation"');
    expect(run.stdout).toContain("1 member with a pension");
  });

  it("has a member below the fitted ages named by line", () => {
    const members = write("young.csv", "age,sex,pension\n67,M,1\n45,M,1\n");
    expectRefusal(/young.csv, line 3: .*age 45.*--ages/, "value", scheme, flags, members);
  });
});

describe("a table of q", () => {
  const spaced = write("spaced.csv", "age,qx\n60,0.01\n65,0.02\n70,0.04\n");
  const endowment = "--source table --age 60 --benefit pure-endowment --term 5 --interest 0";
  const survival = (table, ...rest) => json("annuity", table, endowment, ...rest).mean;

  it("at every fifth age is refused until its width is known", () => {
    expectRefusal(/line 3: .*--age-width/, "life-table", spaced, "--source table");
    expectClose(survival(spaced, "--age-width", 5), 0.99, { relative: 1e-12 });
    const yearly = [0, 1, 2, 3, 4].reduce((alive, i) => alive * (1 - 0.01 * 2 ** (i / 5)), 1);
    expectClose(survival(spaced, "--age-width", 1), yearly, { relative: 1e-12 });
  });

  it.each([
    "age,qx\n60-64,0.01\n65-69,0.02\n70+,1\n",
    "age,width,qx\n60,5,0.01\n65,5,0.02\n70,,1\n",
    `age,qx\n0,0.01\n1,0.01\n${Array.from({ length: 13 }, (_, i) => `${5 * i + 5},0.01\n`).join("")}`,
  ])("needs no flag if it shows its widths (%#)", (text) => {
    expectClose(survival(write("groups.csv", text)), 0.99, { relative: 1e-12 });
  });

  it("is refused if its groups leave a gap", () => {
    const table = write("gap.csv", "age,qx\n60-64,0.01\n70-74,0.02\n75+,1\n");
    expectRefusal(/line 2: .*next starts at 70/, "annuity", table, endowment);
  });

  it("in the HMD's layout gives one year, of its own sex", () => {
    const table = write(
      "mltper_1x1.txt",
      "Synthetica, Life tables (period 1x1), Males\tLast modified: 02 Apr 2018\n\n Year Age mx qx\n" +
        " 2000 109 0.7 0.5\n 2000 110+ 0.8 1.0\n 2001 109 0.6 0.4\n 2001 110+ 0.8 1.0\n",
    );
    const { rows, sex } = json("life-table", table, "--source table --year 2001");
    expect([sex, rows.map(({ qx }) => qx)]).toEqual(["male", [0.4, 1]]);
    expectRefusal(/2 years.*--year/, "life-table", table, "--source table");
    expectRefusal(/holds male/, "life-table", table, "--source table --year 2001 --sex female");
  });

  it("given as deaths points to --source table", () => {
    expectRefusal(/--source table/, "annuity", spaced, "--age 60");
  });
});

describe("flags", () => {
  it("take choices in any case, ranges of years and percentages", () => {
    const priced = (flags) => json("annuity", scheme, `--age 65 --paths 100 ${flags}`).mean;
    expect(priced("--model M5 --sex M --skip-years 2000-2002,2010 --interest 4.1%")).toBe(
      priced("--model m5 --sex male --skip-years 2000,2001,2002,2010 --interest 0.041"),
    );
    expectRefusal(/rising ranges/, "fit", scheme, "--skip-years 2002-2000");
  });

  it("give the year of a table that has none", () => {
    const table = write("one-year.csv", "age,deaths,exposure\n60,7,700\n61,9,600\n");
    for (const flag of ["--year", "--years"]) {
      const priced = json("annuity", table, `--source observed --age 60 --term 2 ${flag} 2009`);
      expect(priced).toMatchObject({ year: 2009, warnings: [{ code: "thin-data" }] });
    }
  });

  it("of another method of graduation name the methods that take them", () => {
    expectRefusal(
      /--history .*--method to partial-smr or whittaker-ratio/,
      "graduate",
      scheme,
      "--history 5",
    );
    expectRefusal(
      /--graduate-history .*--graduate to partial-smr/,
      "fit",
      scheme,
      "--graduate p-spline --graduate-history 5",
    );
  });
});

it("a fit with no maximum says so once", () => {
  const rows = [2000, 2001, 2002].flatMap((year) =>
    [60, 61, 62].map((age) => `${year},${age},${year === 2001 && age < 62 ? 0 : 5},100\n`),
  );
  const run = runMort(
    "fit",
    write("ridge.csv", `year,age,deaths,exposure\n${rows.join("")}`),
    "--model",
    "m5",
  );
  const [, message] = /^error: (.*)$/m.exec(run.stderr) ?? [];
  expect([run.status, run.stderr.split(message).length]).toEqual([1, 2]);
});
