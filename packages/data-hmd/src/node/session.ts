import { setTimeout as pause } from "node:timers/promises";
import { InputError, limits, MortError } from "@mort/core";
import { checkSize } from "../messages";

export interface SessionSettings {
  readonly origin: string;
  /** Seconds for one request and its body. */
  readonly timeout: number;
  readonly retries: number;
  readonly signal?: AbortSignal;
}

export interface Reply {
  readonly status: number;
  readonly bytes: Uint8Array;
}

const mostRedirects = 5;
const firstPause = 250;

/** The site could not be reached, or failed. Trying later may work. */
export class DownloadError extends MortError {
  override readonly name: string = "DownloadError";
}

async function readBody(response: Response): Promise<Uint8Array> {
  const check = (size: number): void => checkSize("The download", size, limits.textBytes, "bytes");
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  try {
    check(Number(response.headers.get("content-length")) || 0);
    let size = 0;
    for (let part = await reader?.read(); part && !part.done; part = await reader?.read()) {
      chunks.push(part.value);
      size += part.value.length;
      check(size);
    }
  } finally {
    await reader?.cancel().catch(() => undefined);
  }
  return Buffer.concat(chunks);
}

/**
 * Requests to one site, with its cookies. No request goes to any other origin, and no error repeats
 * anything that the site sent, so neither can carry the credentials.
 */
export class Session {
  readonly #cookies = new Map<string, string>();
  readonly #settings: SessionSettings;

  constructor(settings: SessionSettings) {
    this.#settings = settings;
  }

  /** Follows redirects within the site. A form is sent to the first address only. */
  async request(start: URL, form?: URLSearchParams): Promise<Reply & { readonly url: URL }> {
    let url = start;
    for (let hop = 0; hop <= mostRedirects; hop++) {
      const { location, ...reply } = await this.#retry(url, hop === 0 ? form : undefined);
      if (location === null || reply.status < 300 || reply.status >= 400) return { ...reply, url };
      const next = URL.canParse(location, url) ? new URL(location, url) : undefined;
      if (next?.origin !== this.#settings.origin) {
        const problem = `${start.origin} redirected to another site, which mort does not follow.`;
        throw new InputError(
          "foreign-redirect",
          `${problem} If the database has moved, set its new address.`,
        );
      }
      url = next;
    }
    throw new DownloadError(
      "download-failed",
      `${start.origin} redirected more than ${mostRedirects} times.`,
    );
  }

  async #retry(url: URL, form?: URLSearchParams): Promise<Reply & { location: string | null }> {
    const { origin, timeout, retries, signal } = this.#settings;
    for (let attempt = 0; ; attempt++) {
      const deadline = AbortSignal.timeout(Math.ceil(timeout * 1000));
      let problem: string;
      try {
        const reply = await this.#send(
          url,
          form,
          signal ? AbortSignal.any([deadline, signal]) : deadline,
        );
        if (reply.status < 500 && reply.status !== 429) return reply;
        problem = `answered with status ${reply.status}`;
      } catch (error) {
        signal?.throwIfAborted();
        if (error instanceof MortError) throw error;
        problem = deadline.aborted
          ? `did not answer within ${timeout} s`
          : "could not be reached, or broke off";
      }
      if (attempt === retries) {
        const tries = retries === 0 ? "once" : `${retries + 1} times`;
        throw new DownloadError(
          "download-failed",
          `${origin} ${problem} (tried ${tries}). Try again later, or download the files in a browser.`,
        );
      }
      await pause(Math.min(firstPause * 2 ** attempt, 8000), undefined, { signal });
    }
  }

  async #send(
    url: URL,
    form: URLSearchParams | undefined,
    signal: AbortSignal,
  ): Promise<Reply & { location: string | null }> {
    const cookie = [...this.#cookies].map(([name, value]) => `${name}=${value}`).join("; ");
    const response = await fetch(url, {
      method: form ? "POST" : "GET",
      body: form,
      headers: cookie ? { cookie } : {},
      redirect: "manual",
      signal,
    });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^\s*([^=;\s]+)=([^;]*)/.exec(line) ?? [];
      if (value) this.#cookies.set(name, value);
      else this.#cookies.delete(name);
    }
    return {
      status: response.status,
      location: response.headers.get("location"),
      bytes: await readBody(response),
    };
  }
}
