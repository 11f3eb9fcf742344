import { pathToFileURL } from "node:url";
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  SHARE_ENV,
  Worker,
} from "node:worker_threads";

export interface Run {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

const TIMEOUT = 600_000;

interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
  readonly finished: Int32Array;
}

function startThread(path: string): Thread {
  const { port1, port2 } = new MessageChannel();
  const finished = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL("./command-thread.mjs", import.meta.url), {
    workerData: { entry: { path, url: pathToFileURL(path).href }, port: port2, finished },
    transferList: [port2],
    env: SHARE_ENV,
    execArgv: [],
  });
  // A crash has already been reported, as the run's status and standard error.
  worker.on("error", () => {}).unref();
  return { worker, port: port1, finished };
}

/** Makes a function that runs a program to its end, like `spawnSync`, in a thread that stays warm. */
export function commandRunner(path: string): (words: readonly string[]) => Run {
  let thread: Thread | undefined;
  return (words) => {
    thread ??= startThread(path);
    const { worker, port, finished } = thread;
    Atomics.store(finished, 0, 0);
    port.postMessage(words);
    Atomics.wait(finished, 0, 0, TIMEOUT);
    const reply: { run: Run; hasEnded: boolean } | undefined = receiveMessageOnPort(port)?.message;
    if (!reply || reply.hasEnded) {
      void worker.terminate();
      thread = undefined;
    }
    if (!reply) throw new Error(`The command did not finish: ${words.join(" ")}`);
    return reply.run;
  };
}
