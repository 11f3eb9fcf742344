// Every request goes to a mock on loopback: both the option and the environment point to it.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fetchHmd, readMortality } from "../src/node";
import { country, males, numbers } from "./samples";

const [email, password] = ["member@example.test", "pa55&w=rd-of-mine"];
const loginPage =
  '<!DOCTYPE html><form><input value="token-1" type="hidden" name="__RequestVerificationToken" /></form>';
const { deaths, exposures } = country();
const files = new Map(
  [deaths, exposures].map(({ name, bytes }) => [
    `/File/GetDocument/hmd.v6/ERE/STATS/${name}`,
    bytes,
  ]),
);

let [servers, requests, url, cache, intercept] = [[], [], "", "", undefined];

async function listen(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  servers.push(server);
  return `http://127.0.0.1:${server.address().port}`;
}

async function site(request, response) {
  const form = new URLSearchParams(await text(request));
  const {
    method,
    url: path,
    headers: { cookie = "" },
  } = request;
  requests.push(`${method} ${path}`);
  if (intercept?.(request, response)) return;
  const isLogin =
    cookie.includes("Antiforgery=a1") &&
    form.get("__RequestVerificationToken") === "token-1" &&
    form.get("Email") === email &&
    form.get("Password") === password;
  if (isLogin)
    response.writeHead(302, { location: "/", "set-cookie": "Authorization=b2; HttpOnly" }).end();
  else if (path.startsWith("/File") && cookie.includes("Authorization=b2")) {
    response.writeHead(files.has(path) ? 200 : 404).end(files.get(path));
  } else
    response.writeHead(200, { "set-cookie": "Antiforgery=a1; Path=/" }).end(`${loginPage}${form}`);
}

beforeEach(async () => {
  [servers, requests, intercept] = [[], [], undefined];
  url = await listen(site);
  cache = mkdtempSync(join(tmpdir(), "mort-fetch-"));
  vi.stubEnv("MORT_HMD_URL", url);
  vi.stubEnv("HMD_USERNAME", email);
  vi.stubEnv("HMD_PASSWORD", password);
});

afterEach(() => {
  for (const server of servers) server.close().closeAllConnections();
  rmSync(cache, { recursive: true });
  vi.unstubAllEnvs();
});

const get = (options = {}, code = "ere") => fetchHmd(code, { url, cache, retries: 0, ...options });
const onExposures = (reply) => (request, response) =>
  request.url.includes("Exposures") && (reply(response) ?? true);

/** Asserts the error's code, that it holds no credentials, and that nothing was cached. */
async function expectFailure(promise, code, message = /./) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  expect(inspect(error, { depth: 9, showHidden: true })).not.toMatch(/pa55|member/);
  expect(readdirSync(cache)).toEqual([]);
}

test("logs in and downloads a folder that reads, with no credentials in it", async () => {
  const result = await get();
  expect(result.files).toMatchObject(
    ["Deaths_1x1", "Exposures_1x1"].map((item) => ({ item, release: "2018-04-02", cached: false })),
  );
  expect(numbers(await readMortality(result.folder, { sex: "male" }))).toEqual(males);
  const kept = readdirSync(cache, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  expect(kept.map((entry) => readFileSync(join(entry.parentPath, entry.name)))).toEqual(
    [deaths, exposures].map(({ bytes }) => Buffer.from(bytes)),
  );
});

test("uses the cache with no request, unless it is damaged or told to refresh", async () => {
  const {
    files: [{ path }],
  } = await get();
  requests = [];
  expect([(await get()).files[0].cached, requests]).toEqual([true, []]);
  expect((await get({ refresh: true })).files[0].cached).toBe(false);
  writeFileSync(path, loginPage);
  expect((await get()).files[0].cached).toBe(false);
});

test("a failed refresh keeps the cached files", async () => {
  const { folder } = await get();
  intercept = onExposures((response) => response.end(loginPage));
  await expect(get({ refresh: true })).rejects.toThrow(/login page/);
  expect(numbers(await readMortality(folder, { sex: "male" }))).toEqual(males);
});

test("a wrong password is tried once, and missing credentials not at all", async () => {
  vi.stubEnv("HMD_PASSWORD", "pa55-wrong");
  await expectFailure(get({ retries: 3 }), "authentication-failed");
  expect(requests).toEqual(["GET /Account/Login", "POST /Account/Login"]);
  vi.stubEnv("HMD_PASSWORD", "");
  await expectFailure(get(), "credentials-missing");
  expect(requests).toHaveLength(2);
});

test.each([
  ["the login page", (response) => response.end(loginPage), "authentication-failed"],
  [
    "a redirect to it",
    (response) => response.writeHead(302, { location: "/Account/Login" }).end(),
    "authentication-failed",
  ],
  [
    "text that repeats the password",
    (response) => response.end(`No file for ${password}`),
    "download-failed",
  ],
  ["half a file", (response) => response.end(exposures.bytes.subarray(0, -30)), "download-failed"],
  ["a broken connection", (response) => response.destroy(), "download-failed"],
  [
    "too large a file",
    (response) => response.writeHead(200, { "content-length": 1e9 }).write("x"),
    "file-too-large",
  ],
  [
    "endless redirects",
    (response) => response.writeHead(302, { location: "?Exposures" }).end(),
    "download-failed",
  ],
])("%s in place of a file is an error, and nothing is cached", async (_, reply, code) => {
  intercept = onExposures(reply);
  await expectFailure(get(), code);
});

test("an unknown country is named", async () => {
  await expectFailure(get({}, "UTO"), "file-not-found", /UTO/);
});

test("retries are bounded, and may succeed", async () => {
  let failures = 3;
  intercept = (_, response) => failures-- > 0 && response.writeHead(503).end();
  await expectFailure(get({ retries: 1 }), "download-failed", /status 503 \(tried 2 times\)/);
  expect(requests).toHaveLength(2);
  expect((await get({ retries: 1 })).files).toHaveLength(2);
});

test("a stalled reply times out, or is aborted", async () => {
  intercept = (_, response) => response.writeHead(200).write("x") || true;
  await expectFailure(get({ timeout: 0.1 }), "download-failed", /within 0.1 s/);
  await expect(get({ signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
});

test.each([302, 307])("a %i redirect to another origin is not followed", async (status) => {
  const seen = [];
  const other = await listen((request, response) => seen.push(request.url) && response.end());
  intercept = (request, response) =>
    request.method === "POST" &&
    response.writeHead(status, { location: `${other}/?${password}` }).end();
  await expectFailure(get(), "foreign-redirect");
  expect(seen).toEqual([]);
});

test("a bad code, item or address is refused before any request", async () => {
  await expectFailure(get({}, "../ERE"), "invalid-option");
  await expectFailure(get({ items: ["../x"] }), "invalid-option");
  await expectFailure(get({ url: url.replace("//", "//member:pa55@") }), "invalid-option");
  await expectFailure(get({ url: url.replace("http", "ftp") }), "invalid-option");
  expect(requests).toEqual([]);
});

test("the login's cookie may have any name", async () => {
  intercept = ({ method, url: path, headers }, response) => {
    if (method === "POST")
      return response.writeHead(302, { location: "/", "set-cookie": "Session=c3" }).end();
    return (
      headers.cookie?.includes("Session=c3") && files.has(path) && response.end(files.get(path))
    );
  };
  expect((await get()).files).toHaveLength(2);
});

test.each([
  ["the login page", ({ method }) => method === "GET", 404],
  ["the page that takes the login", ({ method }) => method === "POST", 404],
  ["a file, with an apology in its place", ({ url: path }) => path.startsWith("/File"), 200],
])("the password is not blamed for missing %s", async (_, isMissing, status) => {
  intercept = (request, response) =>
    isMissing(request) && response.writeHead(status).end("<html>No such page</html>");
  await expectFailure(get(), "download-failed", /^(?!.*PASSWORD).*status/);
});
