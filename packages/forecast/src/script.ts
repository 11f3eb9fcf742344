import type { WorkerScript } from "@mort/bootstrap";

export const script: WorkerScript = {
  name: "@mort/forecast",
  url: () => new URL("./worker.js", import.meta.url),
  start: () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" }),
};
