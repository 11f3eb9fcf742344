import type { ErrorCode } from "./codes/error-codes";

/** The base of every error that mort throws on purpose. Branch on `code`, not on the message. */
export class MortError extends Error {
  override readonly name: string = "MortError";
  /** One of `errorCodes`, such as `age-out-of-range`, unless your own code threw it. */
  readonly code: ErrorCode | (string & {});

  constructor(code: MortError["code"], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The data or an option cannot be used as given. The command exits with status 2. */
export class InputError extends MortError {
  override readonly name: string = "InputError";
}

/** The input was valid, but no trustworthy answer came of it. The command exits with status 1. */
export class ComputationError extends MortError {
  override readonly name: string = "ComputationError";
}
