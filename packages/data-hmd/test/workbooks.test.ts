import { expect, test } from "vitest";
import { parseMortality, parseTable } from "../src";
import { clean, cleanLines, expectRefusal, file, numbers, zip } from "./samples";

/** A sheet with no references. A cell is its XML, a number or text. */
function sheetXml(rows, after = "") {
  const cell = (value) => {
    if (value.startsWith("<")) return value;
    return /^[\d.]*$/.test(value)
      ? `<c><v>${value}</v></c>`
      : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const body = rows.map((row) =>
    row.startsWith("<row") ? row : `<row>${row.split(",").map(cell).join("")}</row>`,
  );
  return `<worksheet><sheetData>${body.join("")}</sheetData>${after}</worksheet>`;
}

function workbook(sheets, settings = "") {
  const tabs = sheets.map(
    ({ state = "visible" }, i) => `<sheet name="S${i}" state="${state}" r:id="r${i}"/>`,
  );
  const links = sheets.map(
    ({ type = "worksheet" }, i) => `<Relationship Id="r${i}" Type="a/${type}" Target="s${i}.xml"/>`,
  );
  return zip("book.xlsx", [
    file("xl/workbook.xml", `<workbook>${settings}<sheets>${tabs.join("")}</sheets></workbook>`),
    file("xl/_rels/workbook.xml.rels", `<Relationships>${links.join("")}</Relationships>`),
    file(
      "xl/styles.xml",
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    ),
    ...sheets.map(({ xml }, i) => file(`xl/s${i}.xml`, xml)),
  ]);
}

const data = { xml: sheetXml(cleanLines) };
const draft = { xml: sheetXml([cleanLines[0], "2000,60,1,50"]) };

test.each(
  Object.entries({
    "cells without references": [data],
    "a chart sheet": [{ type: "chartsheet", xml: "<chartsheet/>" }, data],
    "a formatted blank cell far down": [
      { xml: sheetXml([...cleanLines, '<row r="1048576"><c r="XFD1048576" s="1"></c></row>']) },
    ],
    "a hidden draft": [{ ...draft, state: "hidden" }, data],
    "a hidden sheet of nonsense": [
      { xml: sheetXml(["year,age,sex,deaths", "2000,60,9,1"]), state: "veryHidden" },
      data,
    ],
    "its data hidden": [{ xml: sheetXml(["Notes"]) }, { ...data, state: "hidden" }],
    "notes that name the columns": [
      { xml: sheetXml(["Year,Age,Meaning", "of death,last birthday,see below"]) },
      data,
    ],
    "prefixed elements": [{ xml: data.xml.replace(/<(\/?)/g, "<$1x:") }],
  }),
)("a workbook with %s is read", async (_, sheets) => {
  expect(numbers(await parseMortality([workbook(sheets)]))).toEqual(clean);
});

test("a hidden sheet can be named", async () => {
  const book = workbook([{ ...draft, state: "hidden" }, data]);
  expect((await parseMortality([book], { sheet: "S0" })).deaths).toEqual([[1]]);
});

test("a formula saved as 0 is refused only if its writer asked for recalculation", async () => {
  const sheets = [{ xml: sheetXml([cleanLines[0], "2000,60,<c><f>1-1</f><v>0</v></c>,50"]) }];
  expect((await parseMortality([workbook(sheets)])).deaths).toEqual([[0]]);
  await expectRefusal(
    parseMortality([workbook(sheets, '<calcPr fullCalcOnLoad="1"/>')]),
    "invalid-number",
    /row 2: .*formula.*recalculate/,
  );
});

test("a merged label is repeated down its rows, and a merged number is not", async () => {
  const merges = '<mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="C2:C3"/></mergeCells>';
  const book = workbook([{ xml: sheetXml(["sex,age,pension", "M,60,100", ",61,"], merges) }]);
  const { rows } = await parseTable(book, {
    sex: { type: "sex" },
    pension: { type: "number", optional: true },
  });
  expect(rows.map(({ values }) => values)).toEqual([
    { sex: "male", pension: 100 },
    { sex: "male", pension: null },
  ]);
});

test.each([
  ["", 59, "1900-02-28"],
  ["", 36585.75, "2000-02-29"],
  ['<workbookPr date1904="1"/>', 35123, "2000-02-29"],
])("with %j the date %d is %s", async (settings, serial, text) => {
  const book = workbook([{ xml: sheetXml(["born", `<c s="1"><v>${serial}</v></c>`]) }], settings);
  expect((await parseTable(book, { born: { type: "text" } })).rows[0].values.born).toBe(text);
});
