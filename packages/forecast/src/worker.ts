import { serveJobs } from "@mort/bootstrap";
import { prepareTrials, type TrialJob } from "@mort/hypothesis-tests";
import { prepare as prepareResamples, type ResampleJob } from "./bootstrap/replicate";
import { forecasterFrom } from "./verbs/forecasters";
import { type ProjectionJob, prepareParts } from "./verbs/project-parts";

function prepare(job: ResampleJob | TrialJob | ProjectionJob): (index: number) => unknown {
  if (!("kind" in job)) return prepareResamples(job);
  return job.kind === "backtest" ? prepareTrials(job, forecasterFrom) : prepareParts(job);
}

serveJobs("@mort/forecast/worker", prepare);
