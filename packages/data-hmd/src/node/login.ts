import { InputError } from "@mort/core";
import { DownloadError, type Reply, type Session } from "./session";

export function refused(problem: string): InputError {
  return new InputError(
    "authentication-failed",
    `${problem} Check HMD_USERNAME and HMD_PASSWORD by logging in with a browser, where you may also need to accept the user agreement.`,
  );
}

function formToken(page: string): string | undefined {
  const input = page
    .match(/<input\b[^<>]*>/gi)
    ?.find((tag) => tag.includes("__RequestVerificationToken"));
  return /\svalue=(?:"([^"]*)"|'([^']*)'|([^\s>]+))/i
    .exec(input ?? "")
    ?.slice(1)
    .find(Boolean);
}

const textOf = ({ bytes }: Reply): string => new TextDecoder().decode(bytes);

/** Whether a reply is a refusal or the login form, and not some other page. */
export function asksForLogin(reply: Reply): boolean {
  if (reply.status !== 200) return reply.status === 401 || reply.status === 403;
  const page = textOf(reply);
  if (!/^\s*</.test(page)) return false;
  return (
    /type=["']?password/i.test(page) ||
    (formToken(page) !== undefined && !/log ?(out|off)/i.test(page))
  );
}

export async function logIn(session: Session, site: URL): Promise<void> {
  const { HMD_USERNAME: Email, HMD_PASSWORD: Password } = process.env;
  if (!Email || !Password) {
    throw new InputError(
      "credentials-missing",
      "Set HMD_USERNAME and HMD_PASSWORD in the environment to the email address and password of your HMD account.",
    );
  }
  const address = new URL("Account/Login", site);
  const page = await session.request(address);
  const token = page.status === 200 ? formToken(textOf(page)) : undefined;
  const unusable = (problem: string): DownloadError =>
    new DownloadError(
      "download-failed",
      `${address} ${problem}. The site may have changed: download the files in a browser.`,
    );
  if (!token)
    throw unusable(
      page.status === 200
        ? "has no login form that mort knows"
        : `answered with status ${page.status}`,
    );
  const reply = await session.request(
    address,
    new URLSearchParams({ Email, Password, __RequestVerificationToken: token }),
  );
  // A login that works leads away from the form, whatever its cookie is called.
  if (reply.url.pathname.toLowerCase() !== address.pathname.toLowerCase()) return;
  if (asksForLogin(reply)) throw refused(`${site.origin} refused the login.`);
  if (reply.status >= 400) throw unusable(`answered the login with status ${reply.status}`);
}
