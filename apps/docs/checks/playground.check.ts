import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { annuity, price } from "@mort/annuities";
import { dataRows } from "@mort/core";
import {
  parseTable,
  syntheticNational,
  syntheticRecords,
  syntheticScale,
  syntheticScheme,
  syntheticTable,
  toCsv,
  toXlsx,
  toXtbml,
} from "@mort/data-hmd";
import { forecast } from "@mort/forecast";
import { analyseScheme, demoScheme, reportSummary } from "@mort/report";
import { describeRealData, realDataPath, root } from "@mort/testing";
import { describe, expect, it, onTestFinished } from "vitest";
import { open, serveSite } from "./browser";

serveSite();

const FORECAST = "Forecast, priced and compared.";

/** The command's JSON, run in a folder that holds these files. */
function mort(line: string, files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), "mort-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const command = [join(root, "apps/cli/dist/mort.js"), ...line.split(" "), "--json"];
  return JSON.parse(execFileSync(process.execPath, command, { cwd, stdio: "pipe" }).toString());
}

const estimates = ({ figures }) => figures.map(({ estimate }) => estimate.toFixed(2));
const whole = (value: number) => Math.round(value).toLocaleString("en-GB");

describe("forecasting a population", () => {
  it("gives the figures of mort forecast, beside the classical models and in the report", async () => {
    const { job, turnTo, press, finished, figures, field, saved, rows } = await open();
    await turnTo("Forecast a population");
    await press("A scheme with a reference");
    await finished(FORECAST);
    const files = {
      "own.csv": await saved(() => press("Save a copy of synthetic-scheme.csv")),
      "nation.csv": await saved(() => press("Save a copy of synthetic-national.csv")),
    };
    const question = "forecast own.csv --reference nation.csv";
    expect(await figures()).toEqual(estimates(mort(question, files)));
    const models = (await rows("central path")).map(([name]) => name).join();
    expect(models).toMatch(/^Gaussian process.*Lee-Carter/);

    await field("Interest").fill("3.5");
    await field("Long-term rate").fill("0.5");
    await finished(FORECAST);
    const moved = mort(`${question} --interest 0.035 --long-term-rate 0.005`, files);
    expect(await figures()).toEqual(estimates(moved));
    const { lower, upper } = moved.figures[1];
    const range = `${lower.toFixed(2)} to ${upper.toFixed(2)}`;
    expect(await job.locator(".figures").innerText()).toContain(range);
    expect(String(await saved(() => press("Download the report")))).toContain(range);

    await field("Interest").fill("");
    expect(await figures()).toEqual([]);
  });

  it("prices and bootstraps a classical model, with progress, and stops", async () => {
    const { page, job, workers, turnTo, give, press, sees, finished, figures, field } =
      await open();
    await turnTo("Forecast a population");
    await give("Deaths and exposures", "nation.csv", toCsv(dataRows(syntheticNational())));
    await job.getByRole("combobox", { name: /^Model/ }).selectOption("m5");
    await field("Term in years").fill("25");
    await press("Forecast");
    await finished(FORECAST);
    const paths = forecast(syntheticNational(), { model: "m5" });
    const { mean } = price(annuity({ age: 65, term: 25 }), paths, { interest: 0.02 });
    expect((await figures())[1]).toBe(mean.toFixed(2));
    expect(await job.locator("figure svg[role=img]").count()).toBe(4);

    await field("Replicates").fill("100000");
    await press("Bootstrap");
    await page.waitForFunction(() => document.querySelector("progress")?.value > 0);
    expect(workers.filter((url) => !url.includes("task-worker")).length).toBeGreaterThanOrEqual(2);
    await press("Stop");
    await sees("Stopped.");
    const refitting = () => page.workers().filter((one) => !one.url().includes("task-worker"));
    await expect.poll(refitting, { timeout: 30_000 }).toEqual([]);
    await field("Replicates").fill("200");
    await press("Bootstrap");
    await sees("200 refits, 0 failed.");
    expect(await page.getByText("No worker could be started").count()).toBe(0);

    await field("Period process").selectOption("noise-corrected");
    expect(await figures()).toEqual([]);
  });

  it("takes a dropped CSV and a workbook with unknown columns alike, and explains a bad file", async () => {
    const { page, job, slot, turnTo, give, sees, press, finished, figures } = await open();
    await turnTo("Forecast a population");
    const [name, rows] = ["Deaths and exposures", dataRows(syntheticScheme())];
    const dataTransfer = await page.evaluateHandle((text) => {
      const dropped = new DataTransfer();
      dropped.items.add(new File([text], "<img src=x>.csv"));
      return dropped;
    }, toCsv(rows));
    await slot(name).locator(".drop").dispatchEvent("drop", { dataTransfer });
    await sees("<img src=x>: ages");
    await press("Forecast");
    await finished(FORECAST);
    const fromCsv = await figures();
    expect(await job.locator("img").count()).toBe(0);

    const renamed = rows.map(({ deaths, ...row }) => ({ ...row, Gone: deaths }));
    await give(name, "book.xlsx", await toXlsx(renamed));
    await sees("holds only the exposure");
    await slot(name).getByLabel("Gone").selectOption("deaths");
    await sees("book: ages");
    await press("Forecast");
    await finished(FORECAST);
    expect(await figures()).toEqual(fromCsv);

    await give(name, "bad.csv", "year,age,deaths,exposure\n2000,60,-1,100\n");
    expect(await job.getByRole("alert").innerText()).toMatch(/bad\.csv/);
    expect(await figures()).toEqual([]);
  });
});

describe("valuing a scheme", () => {
  it("takes the user's own columns, moves with the rates, and lets no member out", async () => {
    const { job, slot, give, field, press, sees, finished, rows, saved, figures } = await open();
    const { rows: members, from, to } = syntheticRecords({ members: 800 });
    const odd = "<img src=x>";
    const records = toCsv(
      members.map(({ id, birth, pension, region, ...rest }) => ({
        ...{ id: `SECRET${id}`, Arrived: birth, Paid: pension, ...rest },
        [odd]: region === "North" ? "<img src=y>" : "=1+1",
      })),
    );
    await give("Member records", `${odd}.csv`, records);
    await sees("Still to be picked: date of birth; yearly pension.");
    await sees(members[0].birth);
    await slot("Member records").getByLabel("Arrived").selectOption("birth");
    await slot("Member records").getByLabel("Paid").selectOption("pension");
    await sees("800 records read.");

    const table = {};
    for (const [sex, people] of Object.entries({ male: "men", female: "women" })) {
      const [own, improvement] = [syntheticTable({ sex }), syntheticScale({ sex })];
      await give(`Table for ${people}`, "table.xml", toXtbml(own));
      await give(`Scale for ${people}`, "scale.xml", toXtbml(improvement));
      table[sex] = { table: own, options: { baseYear: 2015, improvement } };
    }
    await job.getByText("The study, and the terms").click();
    const settings = { "base year": "2015", "Study from": from, "Study to": to, "rate by": odd };
    for (const [name, value] of Object.entries(settings)) await field(name).fill(value);
    await press("Value the scheme");
    await finished("Valued at");
    for (const [name, value] of Object.entries({ Interest: "3", "Long-term rate": "0.5" })) {
      await field(name).fill(value);
      await finished("Valued at");
    }

    const expected = [];
    for (const rates of [{}, { interest: 0.03 }, { interest: 0.03, longTermShift: 0.005 }]) {
      const { value } = await analyseScheme(
        { name: "members.csv", bytes: Buffer.from(records) },
        {
          reading: { columns: { birth: "Arrived", pension: "Paid" } },
          ...{ table, from, to, factors: [odd], ...rates },
        },
      );
      expected.push(value.result.mean);
    }
    expect((await rows("rates that you have tried")).map((row) => row[2])).toEqual(
      expected.map(whole),
    );
    expect(expected[1]).toBeLessThan(Math.min(expected[0], expected[2]));
    expect(await job.locator("img").count()).toBe(0);

    const report = String(await saved(() => press("Download the report")));
    expect(report).toContain(whole(expected[2]));
    expect(report).not.toMatch(/SECRET|<img/);
    const workbook = {
      name: "book.xlsx",
      bytes: await saved(() => press("Download the workbook")),
    };
    const flows = await parseTable(workbook, { mean: { type: "number" } }, { sheet: "Cash flows" });
    expect(flows.rows[0].values.mean).toBeGreaterThan(0);

    await slot("Scale for women").getByRole("button", { name: "Remove" }).click();
    expect(await figures()).toEqual([]);
    await press("Value the scheme");
    await sees("The table for women has no scale.");
  });

  it("stops, goes on, and never values the user's members on an example's basis", async () => {
    const { page, job, give, press, sees, finished, figures } = await open();
    await press("With a reference");
    await page.waitForFunction(() => document.querySelector("progress")?.value > 0);
    await press("Stop");
    await sees("Stopped.");
    await expect.poll(() => page.workers(), { timeout: 30_000 }).toEqual([]);
    await press("Value the scheme");
    await finished("Valued at");
    const { file, options } = demoScheme();
    // The page draws the default number of paths, where the demo draws fewer.
    const asked = { ...options, table: undefined, paths: undefined };
    const summary = reportSummary(await analyseScheme(file, asked));
    expect(await figures()).toEqual(summary.figures.map(({ value }) => value));

    await give("Member records", "own.csv", file.bytes);
    await sees("5,000 records read.");
    expect(await job.getByText("synthetic-reference.csv").count()).toBe(0);
    await press("Value the scheme");
    await sees("Give a standard table or a reference");
  });
});

it("would notice data that left the page or a worker", async () => {
  const { page, give, sees, problems } = await open();
  await give("Member records", "own.csv", toCsv(syntheticRecords({ members: 50 }).rows));
  await sees("50 records read.");
  await page.workers()[0].evaluate(() => fetch("/playground.html?from=worker").then(() => {}));
  await page.evaluate(() => fetch("/playground.html", { method: "POST" }).then(() => {}));
  await expect.poll(() => problems.join()).toMatch(/from=worker.*playground\.html/);
  problems.length = 0;
});

it("does both jobs by keyboard alone on a narrow screen", async () => {
  const { page, tabTo, finished, saved, rows } = await open(360);
  const { keyboard } = page;
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await tabTo("With a table and a scale");
  await keyboard.press("Enter");
  await finished("Valued at");
  await tabTo("Interest");
  await keyboard.press("ArrowUp");
  await finished("Valued at");
  expect((await rows("rates that you have tried")).map(([rate]) => rate)).toEqual(["4%", "5%"]);
  await tabTo("Download the report");
  expect(String(await saved(() => keyboard.press("Enter")))).toMatch(
    /^<!doctype html>[\s\S]*synthetic[\s\S]*<svg/i,
  );
  expect(await width()).toBeLessThanOrEqual(360);

  await tabTo("Value a scheme");
  await keyboard.press("ArrowDown");
  await tabTo("A nation");
  await keyboard.press("Enter");
  await finished(FORECAST);
  await tabTo("Download the workbook");
  expect(String(await saved(() => keyboard.press("Enter")))).toMatch(/^PK/);
  expect(await width()).toBeLessThanOrEqual(360);
});

describeRealData("HMD files", () => {
  it("are read once a sex is chosen, and give the figures of mort forecast", async () => {
    const { job, slot, turnTo, sees, press, finished, figures } = await open();
    await turnTo("Forecast a population");
    const files = ["Deaths", "Exposures"].map((item) =>
      realDataPath(`hmd/GBRTENW/STATS/${item}_1x1.txt`),
    );
    await slot("Deaths and exposures").locator("input[type=file]").setInputFiles(files);
    expect(await job.getByRole("alert").innerText()).toMatch(/sex/i);
    await job.getByRole("combobox", { name: /^Sex/ }).selectOption("male");
    await sees(/England and Wales.*male: ages 0 to 110/);
    await press("Forecast");
    await finished(FORECAST);
    const folder = realDataPath("hmd/GBRTENW");
    expect(await figures()).toEqual(estimates(mort(`forecast ${folder} --sex male`)));
  });
});
