import { formatDay, parseDay } from "@mort/core";
import { describe, expect, it } from "vitest";
import {
  inspectRecords,
  parseRecords,
  recordsFromRows,
  syntheticRecords,
  toCsv,
  toXlsx,
} from "../src";

const file = (text) => ({ name: "members.csv", bytes: new TextEncoder().encode(text) });
const read = (text, options = {}) => parseRecords(file(text), options);
const births = (cells, options = {}) =>
  [
    ...recordsFromRows(
      cells.map((birth) => ({ birth, entry: "2020-01-01", death: "" })),
      options,
    ).birth,
  ].map(formatDay);

describe("a column of dates", () => {
  it.each([
    ["ISO", "1945-05-10", "1951-12-31"],
    ["with a time and a zone", "1945-05-10T23:30:00-11:00", "1951-12-31 00:00:00"],
    ["day first", "10/05/1945", "31/12/1951"],
    ["with points", "10.5.1945", "31.12.1951"],
    ["month first", "5/10/1945 12:00 AM", "12/31/1951"],
    ["with month names", "10-May-1945", "December 31st, 1951"],
    ["as SAS writes them", "10MAY1945", "31DEC1951:00:00:00"],
    ["in other languages", "10 mai 1945", "31. Dezember 1951"],
    ["as eight digits", "19450510", 19511231],
    ["as eight digits, day first", "10051945", "31121951"],
    ["as Excel's serial numbers", 16567, "18993"],
    ["with two-digit years", "10/05/45", "31/12/51"],
    ["with two-digit years and names", "10-May-45", "31-Dec-51"],
    ["with two-digit years first", "45-05-10", "51-12-31"],
  ])("may be %s", (_, ...cells) => {
    expect(births(cells)).toEqual(["1945-05-10", "1951-12-31"]);
  });

  it("counts serial numbers round Excel's false leap day", () => {
    expect(births([59, 61, 20_000])).toEqual(["1900-02-28", "1900-03-01", "1954-10-03"]);
  });

  it("stops at an ambiguous order, and names the flag", () => {
    const cells = ["10/05/1945", "01/12/1951"];
    expect(() => births(cells)).toThrow(/day first or month first.*--date-order/);
    expect(births(cells, { dateOrder: "mdy" })).toEqual(["1945-10-05", "1951-01-12"]);
    expect(births(["01/01/1945"])).toEqual(["1945-01-01"]);
  });

  it("takes the order from another column when its own leave it open", async () => {
    const records = await read("birth,entry,death\n25/12/1940,25/12/2000,01/12/2010\n");
    expect(Math.floor(records.deathAge[0] * 12)).toBe(69 * 12 + 11);
  });

  it.each([
    [["25/12/1940", "12/25/1940"], {}, "mixed-date-orders"],
    [["25/12/1940"], { dateOrder: "mdy" }, "invalid-date"],
    [["1940-02-30"], {}, "invalid-date"],
    [["1940-01-01", "soon 12"], {}, "invalid-date"],
    [["1940-01-01", "1941"], {}, "invalid-date"],
    [[1940.5, 1941.5, 19_425], {}, "invalid-date"],
  ])("refuses %j", (cells, options, code) => {
    expect(() => births(cells, options)).toThrow(expect.objectContaining({ code }));
  });

  it("puts a two-digit birth before the entry, and says so", async () => {
    const records = await read(
      "birth,entry,death\n25/12/19,25/12/84,25/12/15\n25/12/02,25/12/22,\n",
    );
    expect([...records.birth].map(formatDay)).toEqual(["1919-12-25", "2002-12-25"]);
    expect(records.deathAge[0]).toBe(96);
    expect(records.warnings[0].code).toBe("century-assumed");
  });

  it("takes a database's dates for never as empty", async () => {
    const never = ["9999-12-31", "31/12/9999", "0000-00-00", "NULL", "-"];
    const records = await read(
      `birth,entry,death\n${never.map((date) => `1940-01-01,2000-01-01,${date}`).join("\n")}`,
    );
    expect([...records.outcome]).toEqual([0, 0, 0, 0, 0]);
  });
});

describe("records", () => {
  it("are the same from CSV, a workbook and objects", async () => {
    const { rows } = syntheticRecords({ members: 60 });
    const expected = recordsFromRows(rows);
    for (const bytes of [new TextEncoder().encode(toCsv(rows)), await toXlsx(rows)]) {
      const records = await parseRecords({ name: "Records", bytes });
      expect({ ...records, lines: null }).toEqual({ ...expected, lines: null });
    }
    expect(expected.birth[0]).toBe(parseDay("birth", rows[0].birth));
  });

  it.each([
    "Date of Birth,Start Date,Date of Death\n1940-01-01,2000-01-01,2010-01-01",
    "DOB,Joined,Exit date,Status\n1940-01-01,2000-01-01,2010-01-01,Deceased",
    "born,entry,died\n1940.1,2000.1,2010.1",
    "enter,exit,event\n60,70,TRUE",
    "entry,exit,death\n60,70,1",
    "issue age,issue date,term date,status\n60,2000-01-01,2010-01-01,Death",
    "age at entry,time observed,time to death\n60,12,10",
  ])("give ages from %s", async (text) => {
    const { entryAge, exitAge, deathAge, outcome } = await read(text);
    expect([entryAge[0], deathAge[0] || exitAge[0], outcome[0]]).toEqual([60, 70, 2]);
  });

  it("keep a first or last row that has no birth, and set a total aside", async () => {
    const [odd, sound] = ["A,,2000-01-01,2010-01-01,", "B,1940-01-01,2000-01-01,,5"];
    const records = await read(
      `id,birth,entry,death,pension\n${odd}\n${sound}\n${odd}\nTotal,,,,5\n`,
    );
    expect([...records.outcome]).toEqual([2, 0, 2]);
  });

  it("never take a status that is not known for a survival", async () => {
    const text = "entry,exit,status\n60,70,Alive\n60,71,DIS\n";
    await expect(read(text)).rejects.toThrow(/line 3.*"DIS".*--death-status/);
    expect([...(await read(text, { deathStatus: ["dis"] })).outcome]).toEqual([0, 2]);
    await expect(read(text, { deathStatus: ["DID"] })).rejects.toThrow(/No record/);
  });

  it("ask for the unit of ages in months", async () => {
    const text = "entry,exit,died\n780,900,1\n";
    await expect(read(text)).rejects.toThrow(/--age-unit/);
    expect((await read(text, { ageUnit: "months" })).exitAge[0]).toBe(75);
  });

  it("keep no name, id or date, and warn of dates that may be the exit", async () => {
    const lines = ["A1,Ann,Lee,N", "A2,Bo,Lee,N", "A3,Cy,Lee,S"].map(
      (start) => `${start},1940-01-01,2000-01-01,,2005-06-07`,
    );
    const records = await read(
      `id,Known as,Surname,Region,birth,entry,death,Gone\n${lines.join("\n")}`,
    );
    expect(Object.keys(records.columns)).toEqual(["Region"]);
    expect(JSON.stringify(records)).not.toMatch(/A1|Ann|Lee|2005/);
    expect(records.warnings.map(({ code }) => code)).toEqual(["dates-not-used"]);
  });
});

describe("inspectRecords", () => {
  it("says which columns are still needed, with a preview", async () => {
    const text = file("birth,entry,Gone\n1940-01-01,2000-01-01,2010-02-03\n");
    const before = await inspectRecords(text);
    expect(before.columns[2]).toEqual({ name: "Gone", role: null, preview: ["2010-02-03"] });
    expect(before.needed.map(({ roles }) => roles[0])).toEqual(["death"]);
    expect((await inspectRecords(text, { columns: { death: "Gone" } })).needed).toEqual([]);
  });

  it.each([
    ["birth,entry,death\n1940-01-01,2000-01-01,", true],
    ["year,age,deaths,exposure\n2000,60,1,100", false],
    ["birth year,age,death,exposure\n1940,60,1,100", false],
    ["age,qx\n60,0.01", false],
  ])("tells records from other tables: %s", async (text, holdsRecords) => {
    expect(await inspectRecords(file(text))).toMatchObject({ holdsRecords });
  });
});
