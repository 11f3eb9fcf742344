import { type AnalysisProgress, reportWorkbook } from "@mort/report";
import { populationTasks } from "../population/tasks";
import { schemeTasks } from "../scheme/tasks";
import { inspect } from "../sources/inspect";

const tasks = { inspect, reportWorkbook, ...populationTasks, ...schemeTasks };

export type Tasks = typeof tasks;

export interface Request {
  readonly name: keyof Tasks;
  readonly inputs: unknown[];
}

export type Reply =
  | { readonly progress: AnalysisProgress }
  | { readonly result: unknown }
  | { readonly error: string };

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  try {
    postMessage({
      result: await Reflect.apply(tasks[data.name], undefined, data.inputs),
    } satisfies Reply);
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) } satisfies Reply);
  }
});
