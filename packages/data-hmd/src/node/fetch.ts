import { mkdir, stat } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import {
  checkInteger,
  checkNumber,
  checkOptions,
  deepFreeze,
  InputError,
  MortError,
} from "@mort/core";
import { type HmdFile, parseHmd } from "../hmd/parse-hmd";
import { quote } from "../messages";
import { checkText } from "../table/sheet";
import { fileError, loadFile, writeFileAtomic } from "./files";
import { asksForLogin, logIn, refused } from "./login";
import { DownloadError, Session } from "./session";

export interface FetchOptions {
  /** The files, without `.txt`. Default: `Deaths_1x1` and `Exposures_1x1`. */
  readonly items?: readonly string[];
  /** The site's address. Default: MORT_HMD_URL, or https://www.mortality.org. */
  readonly url?: string;
  /** The folder of downloads. Default: MORT_CACHE, or `mort` in the user's cache folder. */
  readonly cache?: string;
  /** Downloads the files even if they are in the cache. */
  readonly refresh?: boolean;
  /** Seconds to wait for each request. Default: 60. */
  readonly timeout?: number;
  /** Further tries after a request fails, up to 10. Default: 2. */
  readonly retries?: number;
  readonly signal?: AbortSignal;
}

export interface FetchResult {
  /** The country's folder, ready for `readMortality`. */
  readonly folder: string;
  readonly files: readonly {
    readonly item: string;
    readonly path: string;
    readonly release: string | null;
    /** Whether the file was already in the cache. */
    readonly cached: boolean;
  }[];
}

function siteAddress(given: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  const isLocal = /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url?.hostname ?? "");
  const isSafe = url?.protocol === "https:" || (url?.protocol === "http:" && isLocal);
  if (url && isSafe && !url.username && !url.password)
    return new URL(url.pathname.replace(/\/*$/, "/").replace(/^\/+/, "/"), url.origin);
  // The address is not repeated, since it may have a password in it.
  throw new InputError(
    "invalid-option",
    "The HMD's address must start with https:// (or http:// on this computer), and hold no user name or password.",
  );
}

function checkName(what: string, name: unknown, example: string): string {
  if (typeof name === "string" && /^[a-z]\w{1,39}$/i.test(name)) return name;
  throw new InputError(
    "invalid-option",
    `${what} must be like ${example}, but is ${quote(String(name))}.`,
  );
}

/** The file, if it is a whole HMD file. Its errors are dropped, as they quote the content. */
function tryParse(bytes: Uint8Array): HmdFile | undefined {
  try {
    return parseHmd({ name: "download", bytes });
  } catch (error) {
    if (error instanceof MortError) return undefined;
    throw error;
  }
}

async function download(
  session: Session,
  site: URL,
  code: string,
  item: string,
): Promise<{ bytes: Uint8Array; release?: string }> {
  const address = new URL(`File/GetDocument/hmd.v6/${code}/STATS/${item}.txt`, site);
  const reply = await session.request(address);
  const { status, bytes } = reply;
  if (status === 404) {
    throw new InputError(
      "file-not-found",
      `${site.origin} has no ${item} for ${code}. Check the country's code and the item.`,
    );
  }
  if (asksForLogin(reply)) {
    throw refused(`${site.origin} sent a login page or a refusal in place of ${item} for ${code}.`);
  }
  const file = status === 200 ? tryParse(bytes) : undefined;
  if (file) return { bytes, release: file.release };
  throw new DownloadError(
    "download-failed",
    `${address} is not a whole HMD file (status ${status}). Check the country's code and the item. Nothing was kept.`,
  );
}

async function inCache(path: string): Promise<HmdFile | undefined> {
  const isThere = await stat(path).then(
    (status) => status.isFile(),
    () => false,
  );
  return isThere ? tryParse((await loadFile(path)).bytes) : undefined;
}

function cacheFolder(given: string | undefined): string {
  const { MORT_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return (
    given ??
    (MORT_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "mort"))
  );
}

/**
 * Downloads one country's files from the Human Mortality Database into a cache, logging in with
 * HMD_USERNAME and HMD_PASSWORD from the environment. If all are in the cache, no request is made;
 * otherwise all are downloaded, so that they are of one release, and none is kept unless all arrive.
 */
export async function fetchHmd(country: string, options: FetchOptions = {}): Promise<FetchResult> {
  checkOptions("fetchHmd", options, [
    "items",
    "url",
    "cache",
    "refresh",
    "timeout",
    "retries",
    "signal",
  ]);
  const {
    items = ["Deaths_1x1", "Exposures_1x1"],
    refresh = false,
    timeout = 60,
    retries = 2,
    signal,
  } = options;
  const code = checkName("An HMD code", country, "GBRTENW").toUpperCase();
  if (!Array.isArray(items) || items.length === 0) {
    throw new InputError(
      "invalid-option",
      "items must be a list of one or more files, such as Deaths_1x1.",
    );
  }
  for (const item of items) checkName("An item", item, "Deaths_1x1");
  checkText("cache", options.cache);
  checkNumber("timeout", timeout, { above: 0, max: 3600 });
  checkInteger("retries", retries, { min: 0, max: 10 });
  const site = siteAddress(
    options.url ?? (process.env.MORT_HMD_URL || "https://www.mortality.org"),
  );
  const siteName = `${site.host}${site.pathname.slice(0, -1)}`.replace(/[^\w.-]/g, "_");
  const folder = join(cacheFolder(options.cache), siteName, code);
  const paths = items.map((item) => join(folder, "STATS", `${item}.txt`));
  const describe = (
    found: readonly ({ release?: string } | undefined)[],
    cached: boolean,
  ): FetchResult =>
    deepFreeze({
      folder,
      files: items.map((item, i) => ({
        item,
        path: paths[i],
        release: found[i]?.release ?? null,
        cached,
      })),
    });

  const kept = refresh ? [undefined] : await Promise.all(paths.map(inCache));
  if (kept.every(Boolean)) return describe(kept, true);
  const session = new Session({ origin: site.origin, timeout, retries, signal });
  await logIn(session, site);
  const downloads = [];
  for (const item of items) downloads.push(await download(session, site, code, item));
  await mkdir(join(folder, "STATS"), { recursive: true }).catch((error: unknown) => {
    throw fileError("write", folder, error);
  });
  for (const [i, { bytes }] of downloads.entries()) await writeFileAtomic(paths[i], bytes);
  return describe(downloads, false);
}
