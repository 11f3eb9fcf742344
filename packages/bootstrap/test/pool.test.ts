import { getEventListeners } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as threads from "node:worker_threads";
import { ComputationError, InputError, sequence } from "@mort/core";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { runPool } from "../src/pool/pool";
import { createResponder } from "../src/pool/protocol";
import { spawnNodeThread } from "../src/pool/threads";
import { LOAD_MILLISECONDS } from "../src/pool/worker-pool";

const prepare = (job) => (index) => {
  if (index === job.refuseAt) throw new InputError("refused", "Not this one.");
  return index * index;
};
const greeting = { worker: "squares/worker" };
const squares = sequence(0, 199).map((index) => index * index);

/** Stand-in threads that answer on timers, out of order, and die when `dies` says so. */
function standIns(dies = (_request, _worker) => false) {
  const alive = new Set();
  let spawned = 0;
  const spawn = (listener) => {
    const worker = spawned++;
    const respond = createResponder(prepare);
    const answer = (request) =>
      dies(request, worker)
        ? listener.onDeath("it was killed")
        : listener.onMessage(respond(request));
    alive.add(worker);
    setTimeout(() => listener.onMessage(greeting));
    return {
      post: (request) => setTimeout(() => answer(request), 3 - (worker % 3)),
      stop: () => alive.delete(worker),
    };
  };
  return { alive, task: { job: {}, count: 200, prepare, script: { name: "squares" }, spawn } };
}

const holds = (request, index) => request.first <= index && index < request.end;

describe.each([1, 3])("a pool of %d", (workers) => {
  it("gives every result in order, reports progress and leaves nothing behind", async () => {
    const { alive, task } = standIns();
    const { signal } = new AbortController();
    const seen = [];
    const run = await runPool(task, { workers, signal, onProgress: (step) => seen.push(step) });
    expect(run).toEqual({ results: squares, warnings: [] });
    expect(seen.at(-1)).toEqual({ done: 200, total: 200 });
    expect(seen.every((step, i) => i === 0 || step.done > seen[i - 1].done)).toBe(true);
    expect([alive.size, getEventListeners(signal, "abort").length]).toEqual([0, 0]);
  });

  it("stops at once when cancelled", async () => {
    const { alive, task } = standIns();
    const controller = new AbortController();
    let calls = 0;
    const onProgress = () => ++calls === 2 && controller.abort(new Error("Enough."));
    const options = { workers, signal: controller.signal, onProgress };
    await expect(runPool(task, options)).rejects.toThrow("Enough.");
    await expect(runPool(task, options)).rejects.toThrow("Enough.");
    expect([calls, alive.size]).toEqual([2, 0]);
  });

  it("passes on an error from the job, with its class, or from onProgress", async () => {
    const { alive, task } = standIns();
    const error = await runPool({ ...task, job: { refuseAt: 50 } }, { workers }).catch((e) => e);
    expect(error).toBeInstanceOf(InputError);
    expect(error.code).toBe("refused");
    const onProgress = () => JSON.parse("");
    await expect(runPool(task, { workers, onProgress })).rejects.toThrow(SyntaxError);
    expect(alive.size).toBe(0);
  });
});

describe("a worker that dies", () => {
  it.each([0, 90, 199])("at index %d has its batch done again", async (index) => {
    let deaths = 0;
    const { task } = standIns((request) => holds(request, index) && deaths++ < 2);
    expect((await runPool(task, { workers: 3 })).results).toEqual(squares);
    expect(deaths).toBe(3);
  });

  it("and cannot be replaced leaves its batch to the others", async () => {
    const dies = (request, worker) => worker > 1 || (worker === 0 && request.first > 100);
    const run = await runPool(standIns(dies).task, { workers: 2 });
    expect(run).toEqual({ results: squares, warnings: [] });
  });

  it("every time gives an error", async () => {
    const source = `import { parentPort } from "node:worker_threads";
      parentPort.postMessage(${JSON.stringify(greeting)});
      parentPort.on("message", (request) =>
        request.job ? parentPort.postMessage({ results: [] }) : process.exit(7));`;
    const file = new URL(`data:text/javascript,${encodeURIComponent(source)}`);
    const spawn = (listener) => spawnNodeThread(threads, file, listener);
    const error = await runPool({ ...standIns().task, spawn }, { workers: 2 }).catch((e) => e);
    expect(error).toBeInstanceOf(ComputationError);
    expect(error.message).toMatch(/died 4 times.*status 7/);
  });
});

describe("where workers cannot start", () => {
  const missing = new URL("no-such-worker.js", import.meta.url);
  it.each([
    ["their file is missing", (listener) => spawnNodeThread(threads, missing, listener)],
    ["there are no threads", () => new globalThis.Worker("")],
  ])("because %s, the calling thread does the work and says so", async (_, spawn) => {
    const run = await runPool({ ...standIns().task, spawn }, { workers: 2 });
    expect(run.results).toEqual(squares);
    expect(run.warnings.map(({ code }) => code)).toEqual(["workers-unavailable"]);
  });
});

describe("a script that is not the pool's", () => {
  const stoodIn = { results: squares, warnings: [{ code: "workers-unavailable" }] };

  it("is not run by Node", async () => {
    const folder = mkdtempSync(join(tmpdir(), "mort-pool-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [file, trace] = [join(folder, "worker.cjs"), join(folder, "ran")];
    writeFileSync(file, `require("fs").writeFileSync(${JSON.stringify(trace)}, "");`);
    const script = { name: "squares", url: () => pathToFileURL(file) };
    const run = await runPool({ job: {}, count: 200, prepare, script }, { workers: 2 });
    expect(run).toMatchObject(stoodIn);
    expect(existsSync(trace)).toBe(false);
  });

  it.each([
    ["says nothing", () => {}],
    ["says something else", (listener) => listener.onMessage(null)],
  ])("and %s gets no data, and is not waited for", async (_, speak) => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    const [post, stop] = [vi.fn(), vi.fn()];
    const spawn = (listener) => {
      setTimeout(() => speak(listener));
      return { post, stop };
    };
    const run = runPool({ ...standIns().task, spawn }, { workers: 2 });
    vi.advanceTimersByTime(LOAD_MILLISECONDS);
    expect(await run).toMatchObject(stoodIn);
    expect([post.mock.calls.length, stop.mock.calls.length]).toEqual([0, 2]);
  });
});

it.each([{ workers: 0 }, { workers: 1.5 }, { onProgress: true }, { signal: {} }])(
  "refuses the option %j",
  (options) => expect(runPool(standIns().task, options)).rejects.toThrow(InputError),
);
