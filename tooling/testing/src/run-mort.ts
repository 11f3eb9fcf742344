import { join } from "node:path";
import { commandRunner, type Run } from "./command-runner";
import { root } from "./root";

const runCommand = commandRunner(join(root, "apps/cli/dist/mort.js"));

/** Runs the built command, with a user's words. The libraries stay loaded between runs. */
export function runMort(...words: (string | number)[]): Run {
  return runCommand(words.map(String));
}

/** Runs the built command with --json and parses what it prints. */
export function runMortJson(...words: (string | number)[]): ReturnType<typeof JSON.parse> {
  const run = runMort(...words, "--json");
  if (run.status !== 0) throw new Error(`mort exited with ${run.status}: ${run.stderr}`);
  return JSON.parse(run.stdout);
}
