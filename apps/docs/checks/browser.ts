import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { root } from "@mort/testing";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

const site = join(root, "apps/docs/.vitepress/dist");
const types = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** A file of the site, with no query that could carry anything. */
const isOwnFile = (path: string) => extname(path) !== "" && existsSync(join(site, path));

const server = createServer((request, response) => {
  if (!isOwnFile(request.url)) return response.writeHead(404).end();
  return response
    .writeHead(200, { "content-type": types[extname(request.url)] ?? "text/plain" })
    .end(readFileSync(join(site, request.url)));
});
let browser: Browser;

export function serveSite() {
  beforeAll(async () => {
    const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
    const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
    if (!executablePath) throw new Error("Put chromium on the PATH, or set CHROMIUM.");
    await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });
}

/** All that the page has put in the browser's stores, but for the site's choice of theme. */
async function stored() {
  return [
    ...Object.keys(localStorage).filter((key) => key !== "vitepress-theme-appearance"),
    ...Object.keys(sessionStorage),
    ...(await indexedDB.databases()).map(({ name }) => name),
    ...(await caches.keys()),
    ...[document.cookie, location.search, location.hash].filter(Boolean),
  ];
}

/**
 * Opens the playground. The test fails on any script error, on anything left in the browser's stores,
 * and on any request, of the page or its workers, but a plain GET of one of the site's own files.
 */
export async function open(width = 1280) {
  const origin = `http://127.0.0.1:${server.address().port}`;
  const context = await browser.newContext({ viewport: { width, height: 800 } });
  context.setDefaultTimeout(240_000);
  const page = await context.newPage();
  const [problems, workers] = [[], []];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  page.on("worker", (worker) => workers.push(worker.url()));
  page.on("websocket", (socket) => problems.push(socket.url()));
  context.on("request", (request) => {
    const url = request.url();
    const isOwn =
      url.startsWith("blob:") || (url.startsWith(origin) && isOwnFile(url.slice(origin.length)));
    if (request.method() !== "GET" || !isOwn) problems.push(url);
  });
  onTestFinished(async () => {
    problems.push(...(await page.evaluate(stored)));
    await context.close();
    expect(problems).toEqual([]);
  });
  await page.goto(`${origin}/playground.html`);

  const job = page.locator(".playground > section:visible");
  const slot = (name) => job.getByRole("group", { name, exact: true });
  const press = (name) => job.getByRole("button", { name, exact: true }).click();
  const saved = async (action) => {
    const [download] = await Promise.all([page.waitForEvent("download"), action()]);
    return readFileSync(await download.path());
  };
  return {
    ...{ page, job, slot, press, saved, workers, problems },
    turnTo: (name) => page.getByRole("radio", { name }).check(),
    sees: (text) => job.getByText(text).first().waitFor(),
    field: (name) => job.getByLabel(name).filter({ visible: true }),
    figures: () => job.locator(".figures strong").allInnerTexts(),
    /** Waits for the work to end, and throws its error if it has one. */
    async finished(words) {
      const error = job.locator(":scope > [role=alert]");
      await job.locator(".status.results").getByText(words).or(error).waitFor();
      expect(await error.allInnerTexts()).toEqual([]);
    },
    give: (name, file, content) =>
      slot(name)
        .locator("input[type=file]")
        .setInputFiles({ name: file, mimeType: "", buffer: Buffer.from(content) }),
    async rows(caption) {
      const rows = await job.getByRole("table", { name: caption }).locator("tbody tr").all();
      return Promise.all(rows.map((row) => row.locator("th, td").allInnerTexts()));
    },
    async tabTo(name) {
      for (let presses = 0; presses < 100; presses++) {
        await page.keyboard.press("Tab");
        // The site's own navigation has entries of the same names.
        const focused = await page.evaluate(() => {
          const element = document.activeElement;
          return element.closest(".playground") ? (element.labels?.[0] ?? element).textContent : "";
        });
        if (focused.trim().startsWith(name)) return;
      }
      throw new Error(`The keyboard never reached ${name}`);
    },
  };
}
