let hasPrinted = false;

/** Prints a command's result on standard output. */
export function printResult(text: string): void {
  hasPrinted = true;
  console.log(text);
}

/** With --json, standard output holds one document: the result if there was one, or else the failure. */
export function printFailure(code: string, message: string): void {
  if (hasPrinted || !process.argv.includes("--json")) return;
  printResult(JSON.stringify({ error: { code, message } }));
}
