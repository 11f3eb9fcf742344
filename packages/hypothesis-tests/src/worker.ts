import { serveJobs } from "@mort/bootstrap";
import { type CalibrationStudy, prepareHistories } from "@mort/projection";
import { prepareTrials, type TrialJob } from "./backtest/job";
import { prepareWindows, type WindowJob } from "./residuals/job";

function prepare(job: CalibrationStudy | TrialJob | WindowJob): (index: number) => unknown {
  if (job.kind === "calibration") return prepareHistories(job);
  return job.kind === "backtest" ? prepareTrials(job) : prepareWindows(job);
}

serveJobs("@mort/hypothesis-tests/worker", prepare);
