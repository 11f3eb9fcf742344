import { parseMortality, previewColumns, toXlsx } from "@mort/data-hmd";
import { expect, it } from "vitest";

const text = "Our own figures\nWhen;How old;Gone;At risk\n2020;60;3;100\n2020;61;4;90\n";
const file = { name: "own.csv", bytes: new TextEncoder().encode(text) };

it("lists the columns under a title, by names that the reader then takes", async () => {
  const columns = await previewColumns(file);
  expect(columns[2]).toEqual({ name: "Gone", preview: ["3", "4"] });
  const [year, age, deaths, exposure] = columns.map(({ name }) => name);
  const data = await parseMortality([file], { columns: { year, age, deaths, exposure } });
  expect(data.deaths).toEqual([[3], [4]]);
});

it("lists the columns of every sheet once, or those of the sheet named", async () => {
  const bytes = await toXlsx({ One: [{ x: 60, d: 3 }], Two: [{ x: 60, e: 100 }] });
  const names = async (format) =>
    (await previewColumns({ name: "own.xlsx", bytes }, format)).map(({ name }) => name);
  expect(await names()).toEqual(["x", "d", "e"]);
  expect(await names({ sheet: "Two" })).toEqual(["x", "e"]);
});
