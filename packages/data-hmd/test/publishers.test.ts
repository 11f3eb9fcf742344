// Invented numbers in each publisher's layout, and then the real files against their own totals.
import { readFileSync } from "node:fs";
import { selectData, sequence, sum } from "@mort/core";
import { lifeTable } from "@mort/life-tables";
import { describeRealData, expectClose, realDataPath } from "@mort/testing";
import { describe, expect, test } from "vitest";
import { parseMortality } from "../src";
import { readMortality, readProbabilities } from "../src/node";
import { codes, file, readText } from "./samples";

const lines = (...parts) => parts.flat().join("\n");
const said = (data) => data.warnings.map(({ message }) => message).join("\n");
const total = (table) => sum(table.flat().map((value) => value ?? 0));
const pair = (deaths, exposure, options?) =>
  parseMortality(
    [file("a.csv", deaths), { ...file("b.csv", exposure), holds: "exposure" }],
    options,
  );

describe("Eurostat", () => {
  // Age, year, value and flag. The open group starts at 99 in 2020 and at 100 in 2021.
  const deaths = [
    ["TOTAL", 2020, 31],
    ["UNK", 2020, 1],
    ["Y98", 2020, 10, "p"],
    ["Y99", 2020, ":"],
    ["Y_OPEN", 2020, 20],
  ];
  const population = [
    ["Y98", 2020, 100],
    ["Y99", 2020, ":"],
    ["Y_OPEN", 2020, 60],
    ["Y98", 2021, 120],
    ["Y99", 2021, 50],
    ["Y_OPEN", 2021, 30, "be"],
  ];
  const tsv = (cells) => {
    const [ages, years] = [0, 1].map((at) => [...new Set(cells.map((cell) => cell[at]))]);
    const value = (age, year) =>
      cells
        .find((cell) => cell[0] === age && cell[1] === year)
        .slice(2)
        .join(" ");
    return lines(
      `freq,unit,sex,age,geo\\TIME_PERIOD\t${years.join(" \t")} `,
      ["XX", "YY"].flatMap((geo) =>
        ages.map(
          (age) => `A,NR,M,${age},${geo}\t${years.map((year) => value(age, year)).join(" \t")} `,
        ),
      ),
    );
  };
  const sdmx = (header, write) => (cells) =>
    lines(
      header,
      cells.map(([age, year, value, flag = ""]) =>
        write(age, year, value === ":" ? "" : value, flag),
      ),
    );

  test.each(
    Object.entries({
      TSV: tsv,
      "SDMX-CSV": sdmx(
        "DATAFLOW,LAST UPDATE,freq,unit,age,sex,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG",
        (age, ...rest) => `ESTAT:DEMO(1.0),01/02/30 23:00:00,A,NR,${age},M,XX,${rest}`,
      ),
      "SDMX-CSV with labels after the codes": sdmx(
        "DATAFLOW,unit,age,sex,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG",
        (age, ...rest) => `ESTAT:DEMO(1.0),NR:Number,${age}:Some age,M:Males,XX:Erewhon,${rest}`,
      ),
      "SDMX-CSV with columns of labels": sdmx(
        "STRUCTURE,STRUCTURE_ID,STRUCTURE_NAME,age,Age class,sex,Sex,geo,Geopolitical entity (reporting),TIME_PERIOD,Time,OBS_VALUE,Observation value,OBS_FLAG",
        (age, year, value, flag) =>
          `dataflow,ESTAT:DEMO(1.0),People,${age},Some age,M,Males,XX,Erewhon,${year},,${value},,${flag}`,
      ),
    }),
  )("%s", async (_, write) => {
    const data = await pair(write(deaths), write(population), { country: "xx" });
    expect(data).toMatchObject({
      ages: [98, 99],
      openAge: true,
      years: [2020],
      sex: "male",
      source: { name: "Eurostat" },
    });
    expect([data.deaths, data.exposure]).toEqual([
      [[10], [20]],
      [[110], [70]],
    ]);
    expect(said(data)).toMatch(
      /"UNK".*held 1 death.*p \(provisional\).*b \(break in the series\), e \(estimated\).*1 January/s,
    );
  });
});

test("CDC WONDER, with totals, suppressed cells and its years in the notes", async () => {
  const text = lines(
    '"Notes"\t"Five-Year Age Groups"\t"Five-Year Age Groups Code"\t"Sex"\t"Sex Code"\tDeaths\tPopulation\tCrude Rate',
    '\t"< 1 year"\t"1"\t"Male"\t"M"\t30\t4000\t750.0',
    '"Total"\t"< 1 year"\t"1"\t\t\t55\t8000\t687.5',
    '\t"1-4 years"\t"1-4"\t"Male"\t"M"\tSuppressed\t16000\tSuppressed',
    '\t"5-9 years"\t"5-9"\t"Male"\t"M"\t12\t20000\tUnreliable',
    '"Total"\t\t\t\t\t75\t80000\t93.8',
    '"---"',
    '"Year/Month: 2018; 2019; 2020"',
    '"Help: See http://wonder.cdc.gov/wonder/help/ucd.html for more information."',
  );
  expect(await readText(text)).toMatchObject({
    ageWidths: [1, 4, 5],
    years: [2018],
    yearWidths: [3],
    deaths: [[30], [null], [12]],
  });
});

test("the UN's tidy files are in thousands", async () => {
  const write = (name, value) =>
    lines(
      `LocID,Location,VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,${name}Male,${name}Female,${name}Total`,
      ["95-99,95,5", "100+,100,-1"].map(
        (age) => `4,Erewhon,2,Medium,2020,2020.5,${age},${value},9,${9 + value}`,
      ),
    );
  const data = await pair(write("Death", 0.25), write("Pop", 1.5), { sex: "male" });
  expect(data).toMatchObject({
    label: "Erewhon",
    deaths: [[250], [250]],
    exposure: [[1500], [1500]],
  });
});

describeRealData("files as published", () => {
  const path = (name) => realDataPath(`as-published/${name}`);
  const rawRows = (name) => readFileSync(path(name), "utf8").trim().split(/\r?\n/);

  test("CDC WONDER gives the 2,744,248 deaths of 2016, and its own crude rates", async () => {
    const data = await readMortality(path("cdc-wonder-2016.txt"), { sex: "total" });
    const unstated = [...said(data).matchAll(/held (\d+) deaths/g)].map(([, count]) =>
      Number(count),
    );
    expect([data.years, total(data.deaths) + sum(unstated)]).toEqual([[2016], 2_744_248]);
    const men = await readMortality(path("cdc-wonder-2016.txt"), { sex: "male" });
    const published = rawRows("cdc-wonder-2016.txt")
      .filter((row) => row.includes('"Male"'))
      .slice(0, 85);
    published.forEach((row, age) => {
      expectClose((1e5 * men.deaths[age][0]) / men.exposure[age][0], Number(row.split("\t")[7]), {
        absolute: 0.05,
      });
    });
  });

  test("Statistics Sweden keeps every death, and agrees with the HMD once its dates are given", async () => {
    const options = { sex: "male", exposures: path("scb-population.csv"), populationAt: "end" };
    const [plain, moved] = await Promise.all(
      [false, true].map((ageReached) =>
        readMortality(path("scb-deaths.csv"), { ...options, ageReached }),
      ),
    );
    const published = sum(
      rawRows("scb-deaths.csv")
        .filter((row) => row.includes('"Men"'))
        .flatMap((row) => row.split(",").slice(3).map(Number)),
    );
    expect([total(plain.deaths), total(moved.deaths)]).toEqual([published, published]);
    const hmd = await readMortality(realDataPath("csv/sweden-1950-2014.csv"), { sex: "male" });
    const rate = (data, ages) => {
      const part = selectData(data, { ages, years: [1970, 2014] });
      return total(part.deaths) / total(part.exposure);
    };
    for (const age of [60, 70, 80])
      expectClose(rate(moved, [age, age]), rate(hmd, [age, age]), { relative: 0.01 });
    // Infants' deaths are split by a rougher rule.
    expectClose(rate(moved, [0, 0]), rate(hmd, [0, 0]), { relative: 0.02 });
    expect(rate(plain, [70, 70]) / rate(hmd, [70, 70])).toBeLessThan(0.99);
  });

  test("the UN's deaths and populations give its Swedish and world totals", {
    tags: "slow",
  }, async () => {
    const read = (country) =>
      readMortality(path("wpp2017-deaths-male.csv"), {
        exposures: path("wpp2017-population-male.csv"),
        country,
      });
    const thousands = (name, key) =>
      1000 *
      sum(
        rawRows(name)
          .find((row) => row.includes(key))
          .split(",")
          .slice(6)
          .map((cell) => Number(cell.replaceAll(" ", "")) || 0),
      );
    for (const code of ["752", "900"]) {
      const data = await read(code);
      expect(data).toMatchObject({
        sex: "male",
        openAge: true,
        years: sequence(390, 402).map((i) => 5 * i),
      });
      for (const start of [1950, 1985, 2010]) {
        const period = selectData(data, { years: [start, start + 4] });
        expect(total(period.deaths)).toBe(
          thousands("wpp2017-deaths-male.csv", `,${code},${start}-`),
        );
        const counts = sequence(start, start + 5).map((year) =>
          thousands("wpp2017-population-male.csv", `,${code},${year},`),
        );
        expect(total(period.exposure)).toBe(sum(counts) - (counts[0] + counts[5]) / 2);
      }
    }
  });

  test("Eurostat gives the Netherlands' 16,192,572 people of 1 January 2003", async () => {
    const invented = lines(
      "year,age,sex,deaths",
      ["F", "M"].flatMap((sex) =>
        sequence(0, 100).map((age) => `2003,${age === 100 ? "100+" : age},${sex},10`),
      ),
    );
    const read = (options?) =>
      pair(invented, readFileSync(path("eurostat-demo_pjan.csv")), { sex: "total", ...options });
    expect(total((await read({ exposureType: "initial" })).exposure)).toBe(16_192_572);
    expect(total((await read()).exposure)).toBe((16_192_572 + 16_258_032) / 2);
  });

  test.each([
    ["male", 0.004267, 79.37],
    ["female", 0.003536, 83.06],
  ])("the ONS's %s table gives its own life expectancy", async (sex, q0, e0) => {
    const table = await readProbabilities(path("ons-national-life-tables.xlsx"), {
      sex,
      years: [2017, 2019],
    });
    expect([table.q[0], table.q.length]).toEqual([q0, 101]);
    expectClose(lifeTable(table).rows[0].ex, e0, { absolute: 0.01 });
  });

  test.each([
    ["rp-2014.csv", "male", "Total Healthy Annuitant", 65, 0.011013],
    ["rp-2014.csv", "female", "Total Employee", 18, 0.000157],
    ["rp-2014.csv", "female", "Juvenile", 0, 0.00583],
    ["2012-iam.csv", "male", "2012 IAM Mortality", 65, 0.008106],
    ["2012-iam.csv", "female", "Basic Table", 0, 0.001801],
    ["A62.xlsx", "male", "qxA62I", 0, 0.0240126],
    ["A62.xlsx", "female", "qxA62C", 120, 0.8053875],
  ])("%s gives the %s rates of %s", async (name, sex, qx, age, q) => {
    const table = await readProbabilities(path(name), { sex, columns: { qx } });
    expect(table.q[table.ages.indexOf(age)]).toBe(q);
    expect(codes(table).filter((code) => code !== "rows-skipped")).toEqual([]);
  });
});
