// Each layout holds the same invented numbers, so every one must give the same data.
import { sequence } from "@mort/core";
import { gzipSync, strToU8 } from "fflate";
import { describe, expect, test } from "vitest";
import {
  isSynthetic,
  mortalityRows,
  parseMortality,
  parseTable,
  syntheticScheme,
  toCsv,
} from "../src";
import {
  clean,
  cleanText,
  codes,
  country,
  expectRefusal,
  file,
  hmdText,
  lines,
  numbers,
  pair,
  readText,
  said,
} from "./samples";

const cells = clean.years.flatMap((year, column) =>
  clean.ages.map((age, row) => ({
    year,
    age,
    d: clean.deaths[row][column],
    e: clean.exposure[row][column],
  })),
);
const rows = (write) => cells.flatMap(write);
const exposure = "age,2000,2001\n60,120000.5,121000\n61,90000.25,1091000";

describe("the men's numbers are found", () => {
  test.each(
    Object.entries({
      "under quantity over sex": lines(
        "Year,Age,Deaths,,Exposure,",
        ",,Female,Male,Female,Male",
        rows(({ year, age, d, e }) => `${year},${age},1,${d},50,${e}`),
      ),
      "under sex over quantity": lines(
        ",,Females,,Males,",
        "Year,Age,Deaths,Exposure,Deaths,Exposure",
        rows(({ year, age, d, e }) => `${year},${age},1,50,${d},${e}`),
      ),
      "under labels centred on their blocks": lines(
        ",,,F,,,M,",
        "Year,Age,Deaths,Exposure,Note,Deaths,Exposure,Note",
        rows(({ year, age, d, e }) => `${year},${age},1,50,,${d},${e},`),
      ),
      "under repeated labels": lines(
        "Year,Age,Deaths,Deaths,Exposure,Exposure",
        "Year,Age,F,M,F,M",
        rows(({ year, age, d, e }) => `${year},${age},1,${d},50,${e}`),
      ),
      "under three rows and a title": lines(
        "Table 2",
        "Year,Age,Women,,Men,",
        ",,Deaths,Exposure,Deaths,Exposure",
        ",,(number),(years),(number),(years)",
        rows(({ year, age, d, e }) => `${year},${age},1,50,${d},${e}`),
      ),
      "in sections": lines(
        "Females",
        "year,age,deaths,exposure",
        rows(({ year, age }) => `${year},${age},1,50`),
        "Males",
        "year,age,deaths,exposure",
        rows(({ year, age, d, e }) => `${year},${age},${d},${e}`),
      ),
      "in outline": lines(
        "sex,year,age,deaths,exposure",
        ["F", "M"].flatMap((sex) =>
          rows(
            ({ year, age, d, e }, i) =>
              `${i ? "" : sex},${i % 2 ? "" : year},${age},${sex === "M" ? d : 1},${e}`,
          ),
        ),
      ),
      "with a row for each quantity": lines(
        "year,age,sex,indicator,value",
        rows(({ year, age, d, e }) => [
          `${year},${age},M,Deaths,${d}`,
          `${year},${age},M,Person-years,${e}`,
          `${year},${age},M,Births,7`,
        ]),
      ),
      "in a matrix under the years": lines(
        "age,Deaths 2000,Deaths 2001,Exposure 2000,Exposure 2001",
        "60,1200,1150,120000.5,121000",
        "61,980,1301,90000.25,1091000",
      ),
      "with R's row numbers": lines(
        '"year" "age" "deaths" "exposure"',
        rows(({ year, age, d, e }, i) => `"${7 + i}" ${year} ${age} ${d} ${e}`),
      ),
      "in Lexis triangles by year of birth": lines(
        "year,age,cohort,deaths,exposure",
        rows(({ year, age, d, e }) => [
          `${year},${age},${year - age},100,1000`,
          `${year},${age},${year - age - 1},${d - 100},${e - 1000}`,
        ]),
      ),
      "in named Lexis triangles": lines(
        "year,age,lexis,deaths,exposure",
        rows(({ year, age, d, e }) => [
          `${year},${age},TL,100,1000`,
          `${year},${age},TU,${d - 100},${e - 1000}`,
        ]),
      ),
      "beside subtotals": lines(cleanText, "2000,60-61,2180,210000.75", "2001,60-61,2451,1212000"),
      "in gzip": gzipSync(strToU8(cleanText)),
      "in gzip of two members": Buffer.concat(
        [cleanText.slice(0, 30), cleanText.slice(30)].map((part) => gzipSync(strToU8(part))),
      ),
      "in a PC-Axis file": lines(
        'CHARSET="ANSI";',
        'TITLE="Mortality; by age";',
        'STUB="kön","ålder";',
        'HEADING="what","tid";',
        'CONTVARIABLE="what";',
        'VALUES("kön")="kvinnor","män";',
        'VALUES("ålder")="60 år",',
        '"61 år";',
        'VALUES("what")="Dea"',
        '"ths","Exposure";',
        'VALUES("tid")="2000","2001";',
        "DATA=",
        '1 "-" 50 50',
        '1 ".." 50 50',
        "1200 1150 120000.5 121000",
        "980 1301 90000.25 1091000",
        ";",
      ),
    }),
  )("%s", async (_, content) => {
    expect(numbers(await readText(content, { sex: "male" }))).toEqual(clean);
  });

  test.each(
    Object.entries({
      "sexes over years":
        ",Females,,Males,\nAge,2000,2001,2000,2001\n60,1,1,1200,1150\n61,1,1,980,1301",
      "years over sexes":
        "Age,2000,,2001,\n,Female,Male,Female,Male\n60,1,1200,1,1150\n61,1,980,1,1301",
      "sexes over ages":
        ",Females,,Males,\nYear,60,61,60,61\n2000,1,1,1200,980\n2001,1,1,1150,1301",
      "both in one heading":
        "age,2000 Women,2000 Men,2001 Women,2001 Men\n60,1,1200,1,1150\n61,1,980,1,1301",
      "PxWeb's title and labels":
        '"Deaths by region, age, sex and year"\n\n"region";"age";"sex";"2000";"2001"\n"00 Erewhon";"60 years";"men";1200;1150\n"00 Erewhon";"60 years";"women";1;..\n"00 Erewhon";"61 years";"men";980;1301',
      "PxWeb's unnamed outline":
        "Deaths\n,,,2000,2001\nErewhon,women,60 years,1,1\n,,61 years,1,1\n,men,60 years,1200,1150\n,,61 years,980,1301",
      "a long heading about the population": lines(
        "Population Office",
        sequence(1, 5).map(() => "Words ".repeat(12)),
        "Deaths by age",
        "age,2000,2001\n60,1200,1150\n61,980,1301",
      ),
    }),
  )("in a matrix with %s", async (_, deaths) => {
    expect(numbers(await pair(deaths, exposure, { sex: "male" }))).toEqual(clean);
  });
});

test("sexes under a header are joined to it past a stray line, or refused, and never dropped", async () => {
  const text = (top) =>
    lines(
      top,
      rows(({ year, age, d, e }) => `${year},${age},1,${d},50,${e}`),
    );
  const stray = text("Year,Age,Deaths,,Exposure,\nProvisional,,,,,\n,,Female,Male,Female,Male");
  expect(numbers(await readText(stray, { sex: "male" }))).toEqual(clean);
  const apart = text("Year,Age,Deaths,,Exposure,\n,,,,,\n,,5 %x,Male,Female,Male");
  await expectRefusal(readText(apart, { sex: "male" }), "ambiguous-column", /line 3/);
});

test("a damaged gzip file is refused", async () => {
  const bytes = gzipSync(strToU8(cleanText), { level: 0 });
  await expectRefusal(readText(bytes.with(-12, bytes.at(-12) ^ 1)), "damaged-zip");
  await expectRefusal(readText(bytes.subarray(0, -20)), "damaged-zip");
});

test("rows of unknown age or sex and totals are left out, with the deaths that they held", async () => {
  const data = await readText(
    lines(
      "year,age,sex,deaths,exposure",
      rows(({ year, age, d, e }) => `${year},${age},M,${d},${e}`),
      "2000,Not Stated,M,7,",
      "2001,Not Stated,M,2,",
      "2000,Not Stated,F,40,",
      "2000,60,U,3,",
      "2000,Total,M,2187,",
    ),
    { sex: "male" },
  );
  expect(numbers(data)).toEqual(clean);
  expect(said(data)).toMatch(
    /"Total", 2187 deaths.*"Not Stated" on lines 6, 7, which held 9 deaths.*"U" on line 9, which held 3 deaths/s,
  );
});

test("half of a Lexis square is missing, and a third triangle is refused", async () => {
  const text =
    "year,age,cohort,deaths,exposure\n2000,60,1940,1,50\n2000,60,1939,2,50\n2000,61,1939,2,50";
  expect((await readText(text)).deaths).toEqual([[3], [null]]);
  await expectRefusal(readText(`${text}\n2000,60,1938,1,50`), "invalid-cell", /line 5/);
});

test("another column's values are chosen between, and never added", async () => {
  const text = "year,age,race,deaths,exposure\n2000,60,A,1,50\n2000,60,B,2,70";
  await expectRefusal(readText(text), "duplicate-cell", /--where race=A/);
  expect((await readText(text, { where: { Race: "b" } })).exposure).toEqual([[70]]);
  await expectRefusal(readText(text, { where: { town: "b" } }), "missing-column", /"town"/);
  await expectRefusal(readText(text, { where: { race: "C" } }), "no-rows", /"A", "B"/);
});

describe("no file's name changes a number", () => {
  const tables = { counts: "age,2000\n60,1200\n61,980", rates: "age,2000\n60,0.01\n61,0.02" };
  test.each([
    ["counts", "exposure", exposure],
    ["rates", "exposure", exposure],
    ["counts", "rate", tables.rates],
  ])("of %s beside the %s", async (kind, holds, second) => {
    const names = ["a.csv", "deaths.csv", "exposures.csv", "mx.csv", "male-population.csv"];
    const results = await Promise.all(
      names.map((name) =>
        parseMortality([file(name, tables[kind]), { ...file("b.csv", second), holds }]).then(
          // The one exception is a released reading, which says that it rests on the name.
          (data) =>
            codes(data).includes("quantity-from-name") ? [] : [JSON.stringify(numbers(data))],
          () => [],
        ),
      ),
    );
    expect(new Set(results.flat()).size).toBe(1);
  });

  test("and synthetic data are known by their content", async () => {
    const text = toCsv(mortalityRows(syntheticScheme()));
    expect(isSynthetic(await parseMortality([file("scheme.csv", text)]))).toBe(true);
    expect(isSynthetic(await parseMortality([file("synthetic.csv", cleanText)]))).toBe(false);
  });
});

test("another database's files are not credited to the HMD", async () => {
  const signed = (kind, row) =>
    file(
      `${kind}.txt`,
      hmdText(`Erewhon, ${kind} (period 1x1) Last modified: 02 Jan 2030, MPv5 XMD(Institute)`, [
        row,
      ]),
    );
  const files = [signed("Deaths", "2000 0 1 1 2"), signed("Exposure", "2000 0 9 9 18")];
  expect((await parseMortality(files, { sex: "male" })).source).toEqual({
    name: "Deaths.txt and Exposure.txt",
  });
  const { deaths, exposures } = country();
  expect((await parseMortality([deaths, exposures], { sex: "male" })).source.citation).toMatch(
    /^HMD/,
  );
});

test("an id that starts with # is a member, and a comment is not", async () => {
  const text = "id,age,pension\n# 1,67,100\n# checked in May\n2,68,200\n# 3,69,300";
  const table = await parseTable(file("a.csv", text), { age: { type: "number" } });
  expect(table.rows.map(({ values }) => values.age)).toEqual([67, 68, 69]);
});

test("a header too far down is refused with the limit", async () => {
  await expectRefusal(
    readText(
      lines(
        sequence(1, 100).map(() => "Some words"),
        cleanText,
      ),
    ),
    "missing-column",
    /first 100 filled rows/,
  );
});
