import { describe, expect, test } from "vitest";
import writeXlsxFile from "write-excel-file/universal";
import { parseMortality, parseTable } from "../src";
import { clean, cleanLines, cleanText, codes, expectRefusal, file, numbers, zip } from "./samples";

const deaths = "age,2000,2001\n60,1200,1150\n61,980,1301\n";
const exposure = "age,2000,2001\n60,120000.5,121000\n61,90000.25,1091000\n";
const pair = (first, second = exposure, options?) =>
  parseMortality([file("a.csv", first), { ...file("b.csv", second), holds: "exposure" }], options);

describe("matrices in two files", () => {
  test.each(
    Object.entries({
      "ages down": deaths,
      "years down": "Year,60,61\n2000,1200,980\n2001,1150,1301",
      "an empty corner": deaths.replace("age", ""),
      "no corner, as R writes it": '"X2000" "X2001"\n"60" 1200 1150\n"61" 980 1301',
      "ages last and years backwards": "2001,2000,age\n1150,1200,60\n1301,980,61",
      "a title with a year": `Deaths,2001\n${deaths}`,
      "captions above the labels": "Age,Year,\n,2000,2001\n60,1200,1150\n61,980,1301",
      "totals on both sides":
        "age,2000,2001,Total\n60,1200,1150,2350\n61,980,1301,2281\nTotal,2180,2451,4631",
      "a column for sex": "sex,age,2000,2001\nM,60,1200,1150\nM,61,980,1301\nF,60,1,1\nF,61,1,1",
    }),
  )("with %s", async (_, text) => {
    expect(numbers(await pair(text, exposure, { sex: "male" }))).toEqual(clean);
  });

  test("are told apart by their names, in either order, loose or zipped", async () => {
    const files = [file("uk_exposures.csv", exposure), file("UK deaths.csv", deaths)];
    expect(numbers(await parseMortality(files))).toEqual(clean);
    expect(numbers(await parseMortality([zip("both.zip", files)]))).toEqual(clean);
    await expectRefusal(
      parseMortality([file("a.csv", deaths), file("b.csv", exposure)]),
      "missing-quantity",
      /Nothing says what/,
    );
  });

  test("are cut to the years in both, with a warning", async () => {
    const data = await pair("age,1999,2000,2001\n60,1,1200,1150\n61,1,980,1301");
    expect([numbers(data), codes(data)]).toEqual([clean, ["different-coverage"]]);
  });

  test("are refused when they do not belong together", async () => {
    await expectRefusal(pair(exposure, deaths), "swapped-files");
    await expectRefusal(pair("age,2000,2001\n60,1,1\n61-64,1,1"), "different-grids", /61-64/);
    await expectRefusal(pair("age,2000,2001\n60+,1,1"), "different-grids", /60\+/);
    await expectRefusal(
      pair(deaths.replace("2000,2001", "1990,1991")),
      "different-grids",
      /share none/,
    );
    await expectRefusal(pair(`Males\n${deaths}`, `Females\n${exposure}`), "different-sexes");
  });

  test("are refused with a slip in the labels", async () => {
    await expectRefusal(pair("age,2000,2oo1,2002\n60,1,2,3"), "invalid-year", /line 1: column 3/);
    await expectRefusal(pair("age,2000,2000\n60,1,2"), "duplicate-cell", /line 1/);
  });
});

describe("workbooks", () => {
  const cells = (text) =>
    text
      .trim()
      .split("\n")
      .map((line) =>
        line.split(",").map((field) => (/^[\d.]+$/.test(field) ? Number(field) : field)),
      );
  const workbook = async (sheets) => {
    const tabs = Object.entries(sheets).map(([sheet, data]) => ({
      sheet,
      data: typeof data === "string" ? cells(data) : data,
    }));
    return file(
      "book.xlsx",
      new Uint8Array(await (await writeXlsxFile(tabs).toBlob()).arrayBuffer()),
    );
  };
  const read = async (sheets, options?) => parseMortality([await workbook(sheets)], options);

  test("a tidy sheet is found among notes, with numbers as numbers or text", async () => {
    expect(numbers(await read({ Notes: "About these data", Data: cleanText }))).toEqual(clean);
    expect(numbers(await read({ Data: cleanLines.map((line) => line.split(",")) }))).toEqual(clean);
  });

  test("two sheets are told apart by their tabs, or named", async () => {
    expect(numbers(await read({ Exposures: exposure, Deaths: deaths }))).toEqual(clean);
    const unnamed = { One: deaths, Two: exposure };
    await expectRefusal(read(unnamed), "missing-quantity", /--exposure-sheet/);
    expect(numbers(await read(unnamed, { sheet: "one", exposureSheet: "Two" }))).toEqual(clean);
    await expectRefusal(read(unnamed, { sheet: "Three" }), "sheet-not-found", /"One", "Two"/);
  });

  test("sheets are chosen by sex, and never by position", async () => {
    const other = "year,age,deaths,exposure\n2000,60,1,100";
    expect(numbers(await read({ Females: other, Males: cleanText }, { sex: "male" }))).toEqual(
      clean,
    );
    await expectRefusal(
      read({ Draft: other, Final: cleanText }),
      "ambiguous-series",
      /"Draft".*"Final"/,
    );
  });

  test("an age that became a date is refused by sheet and row", async () => {
    const date = { value: new Date("2024-04-01"), type: Date, format: "d-mmm" };
    const rows = [...cells(cleanText), [], [2000, date, 1, 100]];
    await expectRefusal(
      read({ Data: rows }),
      "invalid-age",
      /book.xlsx, sheet "Data", row 7: .*date/,
    );
  });

  test("a cell shown as a percentage is not divided twice", async () => {
    const curve = await workbook({
      Curve: [["rate (%)"], [{ value: 0.025, format: "0.0%" }], [2.5]],
    });
    const { rows } = await parseTable(curve, { rate: { type: "number" } });
    expect(rows.map(({ values }) => values.rate)).toEqual([0.025, 0.025]);
  });
});

test("exposures that only a file's name describes are read beside rates, with a warning", async () => {
  const data = await parseMortality([
    file("exposures.csv", "age,2019,2020\n70,1000,2000\n71,1000,2000\n"),
    { ...file("b.csv", "age,2019,2020\n70,0.02,0.01\n71,0.03,0.02\n"), holds: "rate" },
  ]);
  expect(data.deaths).toEqual([
    [20, 20],
    [30, 40],
  ]);
  expect(data.warnings.map(({ code }) => code)).toContain("quantity-from-name");
});
