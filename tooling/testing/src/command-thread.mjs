// Runs the built command again and again in one thread. Starting Node, loading the packages and
// warming up the compiler cost more than most of the commands that tests run.
import { register } from "node:module";
import { workerData } from "node:worker_threads";

/** Node's exit status for a program that awaits something which never comes. */
const UNSETTLED = 13;

register("./fresh-modules.mjs", import.meta.url);

const { entry, port, finished } = workerData;
const printed = { stdout: "", stderr: "" };
let runs = 0;

for (const name of ["stdout", "stderr"]) {
  // Each run of the command adds a listener.
  process[name].setMaxListeners(0);
  process[name].write = (text, ...rest) => {
    printed[name] += text;
    rest.find((item) => typeof item === "function")?.();
    return true;
  };
}

function reply(status, hasEnded) {
  port.postMessage({ run: { status, ...printed }, hasEnded });
  Atomics.store(finished, 0, 1);
  Atomics.notify(finished, 0);
}

process.on("exit", (status) => reply(status, true));
process.on("uncaughtExceptionMonitor", (error) => console.error(error));

port.on("message", async (words) => {
  Object.assign(printed, { stdout: "", stderr: "" });
  process.argv = [process.execPath, entry.path, ...words];
  process.exitCode = undefined;
  // As in a process of its own, the command is over when it has left nothing running.
  let status = UNSETTLED;
  port.unref();
  process.once("beforeExit", () => {
    port.ref();
    reply(process.exitCode ?? status, false);
  });
  await import(`${entry.url}?run=${runs++}`);
  status = 0;
});
