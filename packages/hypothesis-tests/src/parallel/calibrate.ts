import { type PoolOptions, runPool } from "@mort/bootstrap";
import type { Fit } from "@mort/fitting";
import {
  type CalibrateOptions,
  type Calibration,
  calibrationOf,
  planCalibration,
  prepareHistories,
} from "@mort/projection";
import { script } from "./script";

/** `calibrate` of @mort/projection on all cores, with the same results. */
export async function calibrateAsync(
  fitted: Fit,
  options: CalibrateOptions & PoolOptions = {},
): Promise<Calibration> {
  const { workers, onProgress, signal, ...design } = options;
  const job = planCalibration(fitted, design);
  const { results, warnings } = await runPool(
    { job, count: job.design.histories, prepare: prepareHistories, script },
    { workers, onProgress, signal },
  );
  return calibrationOf(job, results, warnings);
}
