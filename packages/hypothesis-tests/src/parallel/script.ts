import type { WorkerScript } from "@mort/bootstrap";

export const script: WorkerScript = {
  name: "@mort/hypothesis-tests",
  url: () => new URL("./worker.js", import.meta.url),
  start: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};
