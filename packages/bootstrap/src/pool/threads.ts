/** What a pool needs of a thread, whether it is one of Node's or a Web Worker. */
export interface Thread {
  post(message: unknown): void;
  /** Ends the thread. It is not heard from again. */
  stop(): void;
}

export interface ThreadListener {
  onMessage(message: unknown): void;
  /** The thread failed to load, threw, or exited. */
  onDeath(reason: string): void;
}

export type Spawn = (listener: ThreadListener) => Thread;

/**
 * The file that a package's workers run. Bundlers find it only where
 * `new URL("./worker.js", import.meta.url)` is written out whole, in both functions.
 * @internal
 */
export interface WorkerScript {
  /** Such as the package's name. */
  readonly name: string;
  /** For Node. */
  url(): URL;
  /** For browsers. */
  start(): Worker;
}

/** Joined at run time, so that the whole of it is in the worker's file and not in the caller's. */
export function workerId({ name }: WorkerScript): string {
  return `${name}/worker`;
}

type NodeThreads = typeof import("node:worker_threads");

// Node's modules are asked for at run time, so that one build serves browsers too.
function nodeThreads(): NodeThreads | undefined {
  return globalThis.process?.getBuiltinModule?.("node:worker_threads");
}

/** The number of threads that can run at once here. */
export function countCores(): number {
  const system = globalThis.process?.getBuiltinModule?.("node:os");
  return system?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

export function spawnNodeThread(threads: NodeThreads, file: URL, listener: ThreadListener): Thread {
  // The parent's flags, such as --input-type or --eval, can stop a worker from loading.
  const worker = new threads.Worker(file, { execArgv: [] });
  worker.on("message", listener.onMessage);
  worker.on("messageerror", (error) => listener.onDeath(error.message));
  worker.on("error", (error) => listener.onDeath(error.message));
  worker.on("exit", (code) => listener.onDeath(`it exited with status ${code}`));
  return { post: (message) => worker.postMessage(message), stop: () => void worker.terminate() };
}

function listenToWebWorker(worker: Worker, listener: ThreadListener): Thread {
  worker.onmessage = (event) => listener.onMessage(event.data);
  worker.onmessageerror = () => listener.onDeath("a message from it could not be read");
  worker.onerror = (event) => {
    event.preventDefault();
    listener.onDeath(event.message || "its script could not be loaded");
  };
  return { post: (message) => worker.postMessage(message), stop: () => worker.terminate() };
}

/** Starts a script on a thread. Throws where there are no threads, or the file is another's. */
export function spawnWorker(script: WorkerScript, listener: ThreadListener): Thread {
  const threads = nodeThreads();
  if (!threads) return listenToWebWorker(script.start(), listener);
  const file = script.url();
  // In a bundle, the file of that name may be the application's own, and must not be run.
  const source = process.getBuiltinModule("node:fs").readFileSync(file, "utf8");
  if (!source.includes(workerId(script))) throw new Error(`${file} is not ${workerId(script)}`);
  return spawnNodeThread(threads, file, listener);
}

/** Inside a worker: greets the thread that started it, and answers each of its messages. */
export function answerParent<Message>(
  greeting: unknown,
  answer: (message: Message) => unknown,
): void {
  const port = nodeThreads()?.parentPort;
  if (port) {
    port.on("message", (message) => port.postMessage(answer(message)));
    port.postMessage(greeting);
  } else {
    globalThis.onmessage = (event) => globalThis.postMessage(answer(event.data));
    globalThis.postMessage(greeting);
  }
}
