import { InputError, selectData, sum } from "@mort/core";
import {
  parseTable,
  syntheticRecords,
  syntheticScale,
  syntheticTable,
  toCsv,
} from "@mort/data-hmd";
import { expectClose } from "@mort/testing";
import { beforeAll, describe, expect, it } from "vitest";
import {
  analyseScheme,
  demoScheme,
  prepareScheme,
  reportSummary,
  reportTables,
  reportWorkbook,
  revalueScheme,
  type SchemeAnalysis,
} from "../src";
import { cautions, page } from "./fixtures";

const { rows, from, to } = syntheticRecords({ members: 300, multiplier: 0.7 });
const fileOf = (records) => ({
  name: "members.csv",
  bytes: new TextEncoder().encode(toCsv(records)),
});
const tables = (optionsOf) =>
  Object.fromEntries(
    ["female", "male"].map((sex) => [
      sex,
      { table: syntheticTable({ sex }), options: optionsOf(sex) },
    ]),
  );
const table = tables((sex) => ({ baseYear: 2015, improvement: syntheticScale({ sex }) }));
const options = { table, from, to, paths: 200, interest: 0.04 };
const LABEL = "=1+1 <b>& Sons";

describe("a scheme on a table and its scale", () => {
  const steps = [];
  // Every member has a name, one is there twice, and one has dates that are out of order.
  const named = rows.map((row, i) => ({ ...row, id: `SECRET${i}`, name: `Nameless${i}` }));
  const living = named.find(({ status }) => status === "pensioner");
  const records = [
    ...named,
    living,
    { ...living, id: "SECRETX", status: "transferred", exit: "2001-02-03" },
  ];
  let analysis: SchemeAnalysis;
  beforeAll(async () => {
    const onProgress = ({ done, total }) => steps.push([done, total]);
    analysis = await analyseScheme(fileOf(records), {
      ...options,
      reading: { label: LABEL },
      onProgress,
    });
  });

  it("values the living on the day after the study, in parts that add up", () => {
    const { mean, date, notValued, members } = analysis.value.result;
    const sheets = reportTables(analysis);
    expect([date, notValued.dead]).toEqual([
      "2025-01-01",
      rows.filter(({ death }) => death).length,
    ]);
    expect(sum(sheets.Members.map((band) => band.members))).toBe(members);
    expectClose(
      [
        sum(sheets.Members.map(({ value }) => value)),
        sum(sheets["Cash flows"].map(({ presentValue }) => presentValue)),
      ],
      [mean, mean],
      { relative: 1e-9 },
    );
    expect(steps.filter(([done]) => Number.isInteger(done))).toEqual(
      [0, 1, 2, 3, 4].map((done) => [done, 5]),
    );
  });

  it("lies between no weight and full weight for its light mortality", () => {
    const [none, full] = analysis.alternatives.map(({ value }) => value);
    expect(analysis.value.result.central).toBeGreaterThan(none);
    expect(analysis.value.result.central).toBeLessThan(full);
  });

  it("opens with three figures, one chart and one paragraph, and keeps names as text", () => {
    const { source, document, text } = page(structuredClone(analysis));
    const counts = [".figures div", "figure", "> p"].map(
      (part) => document.querySelectorAll(`#answer ${part}`).length,
    );
    expect(counts).toEqual([3, 1, 1]);
    expect([...document.querySelectorAll("section")].map(({ id }) => id).join()).toBe(
      "answer,reasons,data,experience,assumption,value,cash-flows,risks,settings",
    );
    expect(text("h1")).toBe(LABEL);
    expect(document.querySelectorAll("script, b, .not-run").length).toBe(0);
    expect(source).not.toMatch(/NaN|undefined|null|\[object/);
    expect(text(".alert")).toContain("takes the table's improvement as certain");
    expect(cautions(analysis)).toMatch(/found \d faults in the records/);
  });

  it("holds no member's name, id or date", () => {
    const all = JSON.stringify([analysis, reportTables(analysis)]) + page(analysis).source;
    expect(all).not.toMatch(/SECRET|Nameless/);
    expect([...new Set(all.match(/\d{4}-\d\d-\d\d/g))].sort()).toEqual([from, to, "2025-01-01"]);
  });

  it("writes a workbook whose numbers are exact, and whose text stays text", async () => {
    const file = { name: "report.xlsx", bytes: await reportWorkbook(analysis) };
    const read = async (sheet, name, type) =>
      (await parseTable(file, { [name]: { type } }, { sheet })).rows.map(
        ({ values }) => values[name],
      );
    expect(await read("Cash flows", "mean", "number")).toEqual(
      analysis.value.result.cashFlows.map(({ mean }) => mean),
    );
    expect((await read("Summary", "text", "text"))[0]).toBe(LABEL);
  });
});

describe("a prepared scheme", () => {
  it("is revalued as a fresh analysis would value it", async () => {
    const scheme = await prepareScheme(fileOf(rows), options);
    const fresh = await analyseScheme(fileOf(rows), { ...options, interest: 0.03 });
    expect(await revalueScheme(scheme, { interest: 0.03 })).toEqual(fresh.value.result);
    const faster = fresh.sensitivities.result.rows.find(
      ({ assumption, step }) => assumption === "long-term-rate" && step > 0,
    );
    const moved = await revalueScheme(scheme, { interest: 0.03, longTermShift: faster.step });
    expectClose(moved.central, faster.value, { relative: 1e-9 });
    await expect(revalueScheme(scheme, { longTermRate: 0.01 })).rejects.toThrow(
      /only for a forecast/,
    );
    await expect(analyseScheme(scheme, { from: 2016 })).rejects.toThrow(InputError);
  });

  it("takes a forecast's trend beside a table, at any long-term rate", {
    tags: "slow",
  }, async () => {
    const total = selectData(demoScheme().options.reference.male, {
      ages: [60, 95],
      years: [2005, 2022],
    });
    const reference = { female: { ...total, sex: "female" }, male: total };
    const scheme = await prepareScheme(fileOf(rows), {
      ...options,
      table: tables(() => ({ baseYear: 2015 })),
      reference,
    });
    const analysis = await analyseScheme(scheme);
    const { risk, central } = analysis.value.result;
    expect([risk.trend, risk.level, risk.lifetimes].every(({ sd }) => sd > 0)).toBe(true);
    expect((await revalueScheme(scheme, { longTermRate: 0 })).central).toBeLessThan(central);
    const slower = analysis.sensitivities.result.rows.find(
      ({ assumption, step }) => assumption === "long-term-rate" && step < 0,
    );
    const moved = await revalueScheme(scheme, { longTermShift: slower.step });
    expectClose(moved.central, slower.value, { relative: 1e-9 });
    expect(moved.risk.level.sd).toBeGreaterThan(0);
    expect(reportSummary(analysis).method[1]).toContain("In the long run");
  });
});

describe("what a scheme lacks", () => {
  it("gives the experience without a value, if there are no pensions", async () => {
    const analysis = await analyseScheme(fileOf(rows.map(({ pension, ...row }) => row)), options);
    expect(page(analysis).text("#answer")).toMatch(
      /Deaths against expected.*No value is given.*no pensions/s,
    );
    expect(cautions(analysis)).not.toContain("No future fall");
    expect(reportTables(analysis)).not.toHaveProperty("Value");
  });

  it("warns on the first page of a table that never improves", async () => {
    const analysis = await analyseScheme(fileOf(rows), { ...options, table: tables(() => ({})) });
    expect(page(analysis).text(".alert")).toContain("probably too low");
    expect(analysis.lives.map(({ lifeExpectancy }) => lifeExpectancy > 15)).toEqual([true, true]);
  });

  it.each([
    { table: undefined },
    { table: table.male },
    { interest: 4 },
    { date: "1/1/2025" },
    { tabel: table },
  ])("refuses a bad option: %#", (change) =>
    expect(analyseScheme(fileOf(rows), { ...options, ...change })).rejects.toThrow(InputError),
  );

  it("stops on a signal", async () => {
    const control = new AbortController();
    const onProgress = ({ step }) => step === "Valuing" && control.abort();
    await expect(
      analyseScheme(fileOf(rows), { ...options, onProgress, signal: control.signal }),
    ).rejects.toThrow(/abort/);
  });
});
