import { checkInteger } from "./checks";
import { InputError, MortError } from "./errors";

/** One kind of saved document, and the latest version of it that this release reads. @internal */
export interface SavedFormat {
  readonly name: string;
  readonly version: number;
  /** What it holds, for messages. Default: "fit". */
  readonly noun?: string;
}

/** Fails the opening of a saved document, with a reason such as "its weights are incomplete". @internal */
export function ensureWhole(holds: boolean, problem: string): void {
  if (!holds) throw new InputError("damaged-fit", problem);
}

/** The JSON in a saved file's text. @internal */
export function parseDocument(
  text: string,
  noun = "fit",
): { format?: unknown; version?: unknown } | null {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    const message = `This is not a saved ${noun}: it is not complete JSON.`;
    throw new InputError("not-a-saved-fit", message, { cause });
  }
}

/** Checks a saved document's format and version, and rebuilds what it holds. @internal */
export function openDocument<Document, Result>(
  text: string,
  { name, version, noun = "fit" }: SavedFormat,
  rebuild: (document: Document) => Result,
): Result {
  const document = parseDocument(text, noun);
  if (document?.format !== name) {
    throw new InputError(
      "not-a-saved-fit",
      `This is not a saved ${noun}. Save one with --out FILE.json.`,
    );
  }
  if (checkInteger(`A saved ${noun}'s version`, document.version, { min: 1 }) > version) {
    throw new InputError(
      "newer-format",
      `This ${noun} was saved in format version ${document.version}, and this release of mort reads up to version ${version}. Upgrade mort to open it.`,
    );
  }
  try {
    return rebuild(document as Document);
  } catch (cause) {
    // A document within this one has said what is wrong already.
    if (cause instanceof MortError && (cause.code === "newer-format" || cause.cause)) throw cause;
    const problem =
      cause instanceof MortError ? cause.message.replace(/\.$/, "") : "a part of it is missing";
    throw new InputError(
      "damaged-fit",
      `The saved ${noun} is damaged or was edited: ${problem}. Make and save it again.`,
      { cause },
    );
  }
}
