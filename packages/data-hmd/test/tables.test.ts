import { describe, expect, test } from "vitest";
import { parseMortality } from "../src";
import {
  clean,
  cleanLines,
  cleanText,
  codes,
  expectRefusal,
  file,
  numbers,
  readText,
} from "./samples";

const [header, ...body] = cleanLines;
const lines = (...parts) => parts.flat().join("\n");
const utf16 = (text) => Buffer.from(text, "utf16le");
const european = cleanText.replaceAll(",", ";").replaceAll(".", ",");
const grouped = (separator, mark, delimiter) =>
  [
    header,
    "2000,60,1_200,120_000.5",
    "2000,61,980,90_000.25",
    "2001,60,1_150,121_000",
    "2001,61,1_301,1_091_000",
  ]
    .map((line) =>
      line
        .split(",")
        .map((field) => `"${field.replace(".", mark).replaceAll("_", separator)}"`)
        .join(delimiter),
    )
    .join("\n");

describe("a tidy table gives the same numbers", () => {
  test.each(
    Object.entries({
      "when clean": cleanText,
      "with a byte-order mark": `\ufeff${cleanText}`,
      "in UTF-16LE": utf16(`\ufeff${cleanText}`),
      "in UTF-16BE": utf16(`\ufeff${cleanText}`).swap16(),
      "in UTF-16 with no mark": utf16(cleanText),
      "with CRLF": cleanText.replaceAll("\n", "\r\n"),
      "with CR": cleanText.replaceAll("\n", "\r"),
      "with mixed line ends": cleanText.replace("\n", "\r\n").replace("5\n", "5\r"),
      "with tabs": cleanText.replaceAll(",", "\t"),
      "with bars": cleanText.replaceAll(",", "|"),
      "with runs of spaces": cleanText.replaceAll(",", "   "),
      "with spaces round quoted fields": cleanText
        .replace(/,(\w+)/g, ' , "$1"')
        .replace(/"(\d+)"\.(\d+)/g, '"$1.$2"'),
      "with Excel's sep line": `sep=;\n${european}`,
      "with semicolons and decimal commas": european,
      "with commas for thousands": grouped(",", ".", ","),
      "with points for thousands": grouped(".", ",", ";"),
      "with spaces for thousands": grouped("\u202f", ",", "\t"),
      "with apostrophes for thousands": grouped("'", ".", ";"),
      "in scientific notation": cleanText.replace("121000", "1.21E+05"),
      "with rows in any order": lines(header, body.toReversed()),
      "with columns in any order": lines(
        cleanLines.map((line) => line.split(",").reverse().join()),
      ),
      "with other common names": lines(
        "Calendar_Year,AGE (years),No. of deaths,Person-Years",
        body,
      ),
      "with German names": lines("Jahr,Alter,Sterbefälle,Exposition", body),
      "with extra columns": lines(
        `note,${header},rate`,
        body.map((line) => `"a, b\nc",${line},?`),
      ),
      "with a separator ending each row": lines(
        header,
        body.map((line) => `${line},`),
      ),
      "with titles, units and blanks": lines(
        "Table 1, deaths in 2000",
        "",
        header,
        ",years,persons,years",
        ",,,",
        body,
      ),
      "with totals and notes": lines(
        header,
        body.slice(0, 2),
        "2000,All ages,2180,210000.75",
        body.slice(2),
        "Total,,4631,1422000.75",
        "Source: ONS, 2020",
        "1) provisional",
      ),
      "with the header repeated": lines(header, body.slice(0, 2), header, body.slice(2)),
      "with ages and years written as decimals": cleanText.replace(/^(\d+),(\d+)/gm, "$1.0,$2.0"),
    }),
  )("%s", async (_, content) => {
    expect(numbers(await readText(content))).toEqual(clean);
  });

  test("in a Windows code page, saying so unless it is stated", async () => {
    const text = "année;âge;décès;exposition\n2000;60\x9664;12;1\xa0200,5\n";
    const bytes = Buffer.from(text, "latin1");
    const data = await readText(bytes);
    expect(data).toMatchObject({ ageWidths: [5], deaths: [[12]], exposure: [[1200.5]] });
    expect(codes(data)).toEqual(["encoding-assumed"]);
    const czech = Buffer.from("rok;v\xeck;deaths;exposure\n2000;60;12;1200\n", "latin1");
    const stated = await readText(czech, {
      encoding: "windows-1250",
      columns: { year: "rok", age: "věk" },
    });
    expect([stated.deaths, stated.warnings]).toEqual([[[12]], []]);
  });

  test("with its columns mapped, which outranks the usual names", async () => {
    const text = lines(
      "When,How old,Died,Lives at risk,deaths",
      body.map((line) => `${line},1`),
    );
    const columns = { year: "when", age: "How old", deaths: "Died", exposure: "Lives at risk" };
    expect(numbers(await readText(text, { columns }))).toEqual(clean);
    await expectRefusal(
      readText(cleanText, { columns: { deaths: "Dead" } }),
      "missing-column",
      /line 1: there is no column "Dead"/,
    );
  });

  test("in thousands, where the column's name or unit row says so", async () => {
    const rows = [
      "2000,60,1200,120.0005",
      "2000,61,980,90.00025",
      "2001,60,1150,121",
      "2001,61,1301,1091",
    ];
    for (const top of ["year,age,deaths,exposure (thousands)", `${header}\n,,,'000s`]) {
      const data = await readText(lines(top, rows));
      expect(numbers(data)).toEqual(clean);
      expect(codes(data)).toContain("unit-applied");
    }
    expect(codes(await readText(`Exposure in thousands\n${cleanText}`))).toEqual(["unit-in-title"]);
  });

  test("from two files of one quantity each", async () => {
    const pick = (column) =>
      lines(
        "year,age,value",
        body
          .map((line) => line.split(","))
          .map((fields) => [...fields.slice(0, 2), fields[column]].join()),
      );
    const files = [file("a.csv", pick(2)), { ...file("b.csv", pick(3)), holds: "exposure" }];
    expect(numbers(await parseMortality(files))).toEqual(clean);
  });
});

describe("ages", () => {
  const withAges = (ages, options?) =>
    readText(
      lines(
        header,
        ages.map((age) => `2000,"${age}",1,100`),
      ),
      options,
    );

  test.each([
    [["60-64", "65–69", "70+"], [5, 5, 1], true],
    [["<1", "1 to 4", "5 and over"], [1, 4, 1], true],
    [["Y_LT1", "Y1-4", "Y_GE5"], [1, 4, 1], true],
    [["[60,65)", "65 - 69 years"], [5, 5], false],
    [[0, 1, 5, 10, "15+"], [1, 4, 5, 5, 1], true],
  ])("%j", async (ages, ageWidths, openAge) => {
    expect(await withAges(ages)).toMatchObject({ ageWidths, openAge });
  });

  test("60, 65, 70 need a stated width", async () => {
    await expectRefusal(withAges([60, 65, 70]), "ambiguous-ages", /line 3: .*--age-width\) to 5/);
    expect((await withAges([60, 65, 70], { ageWidth: 5 })).ageWidths).toEqual([5, 5, 5]);
    expect((await withAges([60, 65, 70], { ageWidth: 1 })).ages).toHaveLength(11);
  });

  test("an unmarked open age can be stated", async () => {
    expect((await withAges([109, 110])).openAge).toBe(false);
    expect((await withAges([109, 110], { openAge: true })).openAge).toBe(true);
  });

  test("absent cells, ages and years are null and reported", async () => {
    const data = await readText(lines(header, "2000,60,1,10", "2000,61,NA,10", "2002,63,2,20"));
    expect(data).toMatchObject({ ages: [60, 61, 62, 63], years: [2000, 2001, 2002] });
    expect(data.deaths.flat().filter((value) => value !== null)).toEqual([1, 2]);
    expect(data.warnings).toMatchObject([
      { code: "missing-cells", message: expect.stringMatching(/^10 cells/) },
    ]);
  });
});

describe("sexes and countries", () => {
  const long = lines("year,age,Gender,deaths,exposure", "2000,60,F,1,100", "2000,60,Men,2,300");
  const wide = lines(
    "year,age,female_deaths,Deaths (male),ExposureFemale,male exposure",
    "2000,60,1,2,100,300",
  );

  test.each([long, wide])("are chosen, and added for a total", async (text) => {
    expect(await readText(text, { sex: "male" })).toMatchObject({
      sex: "male",
      deaths: [[2]],
      exposure: [[300]],
    });
    expect(await readText(text, { sex: "total" })).toMatchObject({
      sex: "total",
      deaths: [[3]],
      exposure: [[400]],
    });
    await expectRefusal(readText(text), "sex-required", /--sex/);
  });

  test("a lone sex needs no choice, and no sex takes a label", async () => {
    const females = long.split("\n").slice(0, 2).join("\n");
    expect((await readText(females)).sex).toBe("female");
    await expectRefusal(readText(females, { sex: "male" }), "sex-not-found", /only female/);
    expect((await readText(cleanText, { sex: "female" })).sex).toBe("female");
    expect(
      codes(await parseMortality([file("uk-males.csv", cleanText)], { sex: "female" })),
    ).toEqual(["sex-assumed"]);
  });

  test("one exposure is not used for each of two sexes", async () => {
    const text = lines("year,age,female deaths,male deaths,exposure", "2000,60,1,2,400");
    await expectRefusal(readText(text, { sex: "male" }), "different-sexes");
    await expectRefusal(readText(text, { sex: "total" }), "sex-not-found");
  });

  test("a country column must be narrowed to one", async () => {
    const text = lines(`country,${header}`, "AAA,2000,60,1,100", "BBB,2001,60,2,100");
    await expectRefusal(readText(text), "country-required", /"AAA", "BBB"/);
    expect(await readText(text, { country: "bbb" })).toMatchObject({ label: "BBB", deaths: [[2]] });
    await expectRefusal(readText(cleanText, { country: "AAA" }), "invalid-option", /no country/);
  });
});

describe("exposure", () => {
  const named = (name) => lines(`year,age,deaths,${name}`, body);

  test("is central unless the user or the column says initial", async () => {
    expect((await readText(cleanText)).exposureType).toBe("central");
    expect(await readText(cleanText, { exposureType: "initial" })).toMatchObject({
      ...clean,
      exposureType: "initial",
    });
    expect((await readText(named("Exposure (initial)"))).exposureType).toBe("initial");
    await expectRefusal(
      readText(named("initial exposure"), { exposureType: "central" }),
      "wrong-exposure-type",
    );
  });

  test("may be a population, with a warning until its type is stated", async () => {
    expect(codes(await readText(named("Population")))).toEqual(["exposure-from-population"]);
    expect(codes(await readText(named("Population"), { exposureType: "central" }))).toEqual([]);
  });

  test("comes from deaths and rates", async () => {
    const data = await readText(
      lines("year,age,deaths,rate per 1000", "2000,60,12,4", "2000,61,0,0"),
    );
    expect(data.exposure).toEqual([[3000], [null]]);
    expect(codes(data)).toContain("exposure-not-recovered");
  });
});

describe("what is in doubt is refused, with the file, the line and the fix", () => {
  test.each([
    [
      "ambiguous-number",
      "year;age;deaths;exposure\n2000;60;12;1.234",
      /table.csv, line 2: "1.234" could be 1.234 or 1234. Set the decimal option/,
    ],
    ["ambiguous-number", `${header}\n2000,60,12,"1,234"`, /line 2: "1,234" could be 1234 or 1.234/],
    ["ambiguous-number", `${header}\n2000,60,1,1.230\n2000,61,1,950`, /line 2/],
    [
      "mixed-decimal-marks",
      "year;age;deaths;exposure\n2000;60;1;10.5\n2000;61;1;10,5",
      /line 3: .* on line 2/,
    ],
    ["ambiguous-dash", `${header}\n2000,60,-,100`, /line 2: .*--dash/],
    ["wrong-field-count", `${header}\n2000,60,1,200,120000`, /line 2: there are 5 values under 4/],
    ["wrong-field-count", `${header},note\n2000,60,1,200,120000,\n2000,61,1,100,`, /line 2/],
    ["wrong-field-count", "year age deaths exposure\n2000 60 1 100\n2000 61 100", /line 3/],
    [
      "invalid-number",
      `${header}\n2000,60,0x10,100`,
      /line 2: the deaths must be a number.*"0x10"/,
    ],
    ["invalid-number", `${header}\n2000,60,1,1e999`, /line 2/],
    ["invalid-number", `${header}\n2000,60,<5,100`, /line 2/],
    ["invalid-number", `${header},note\n2000,60,1,100,"a\nb"\n\n2000,61,1,12 34,`, /line 5/],
    [
      "negative-cell",
      `${header}\n2000,60,-1,100`,
      /line 2: the deaths at age 60 in 2000 cannot be -1/,
    ],
    ["duplicate-cell", `${cleanText}2000,61,1,100`, /line 6: age 61 in 2000 is already on line 3/],
    [
      "overlapping-groups",
      `${header}\n2000,60-65,1,100\n2000,65-70,1,100`,
      /line 3: age 65-70 overlaps age 60-65 on line 2/,
    ],
    ["overlapping-groups", `${header}\n2000,90+,1,100\n2001,91,1,100`, /line 3/],
    [
      "invalid-age",
      `${header}\n2000,0,1,100\n2000,01-Apr,1,100`,
      /line 3: .*turned it into a date/,
    ],
    ["invalid-age", `${header}\n2000,60.5,1,100`, /line 2/],
    ["invalid-year", `${header}\n2000,60,1,100\n,61,1,100`, /line 3: the year is missing/],
    ["invalid-year", lines(header, body[0], "Females", body[1]), /line 3/],
    ["invalid-sex", "year,age,sex,deaths,exposure\n2000,60,1,5,100", /line 2/],
    ["unclosed-quote", `${header}\n2000,60,"1,100\n2000,61,1,100`, /line 2/],
    ["ambiguous-column", `${header},Deaths\n2000,60,1,100,2`, /line 1: columns 3 .* 5 /],
    ["missing-column", lines(body), /line 1: expected columns for year, age/],
    ["missing-column", lines("year (of birth),age,deaths,exposure", body), /line 1/],
    [
      "missing-quantity",
      lines("year,age,deaths,exposure (amounts)", body),
      /only the deaths.*"exposure \(amounts\)"/,
    ],
    ["wrong-unit", lines(header, ",,months,", body), /line 2/],
    ["wrong-unit", lines("year,age,deaths per 1000,exposure", body), /rate per 1000/],
    ["life-table-as-data", "year,age,mx,lx,dx\n2000,60,0.01,90000,900", /line 1/],
    ["swapped-files", lines("year,age,exposure,deaths", body), /swapped/],
    ["rates-as-deaths", `${header}\n2000,60,0.01,120000`, /look like rates/],
    ["no-rows", header, /no data/],
    ["empty-file", "", /empty/],
    ["unsupported-format", "<!DOCTYPE html><title>Login</title>", /login page/],
    ["unsupported-format", Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0), /Save it as .xlsx/],
  ])("%s in %j", async (code, text, message) => {
    await expectRefusal(readText(text), code, message);
  });

  test("and the fixes work", async () => {
    const text = "year;age;deaths;exposure\n2000;60;-;1.234";
    expect(await readText(text, { decimal: ",", dash: "zero" })).toMatchObject({
      deaths: [[0]],
      exposure: [[1234]],
    });
    expect(await readText(text, { decimal: ".", dash: "missing" })).toMatchObject({
      deaths: [[null]],
      exposure: [[1.234]],
    });
  });

  test("a comma shows itself to mark thousands beside a bare number", async () => {
    const data = await readText(`${header}\n2000,60,"9,980","403,002"\n2000,61,665,"386,967"`);
    expect(data.deaths).toEqual([[9980], [665]]);
  });

  test("as are misspelt options", async () => {
    await expectRefusal(readText(cleanText, { gender: "male" }), "unknown-option");
    await expectRefusal(readText(cleanText, { columns: { death: "x" } }), "unknown-option");
    await expectRefusal(readText(cleanText, { encoding: "klingon" }), "invalid-option");
    await expectRefusal(parseMortality([{ name: "a.csv", bytes: cleanText }]), "invalid-option");
  });
});
