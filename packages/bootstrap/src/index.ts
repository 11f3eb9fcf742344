export { type Bootstrap, type BootstrapOptions, bootstrap } from "./bootstrap";
export { type DevianceOptions, type SimulatedDeviances, simulateDeviances } from "./deviances";
export { type PoolOptions, type PoolTask, poolOptionNames, runPool } from "./pool/pool";
export type { Prepare } from "./pool/protocol";
export type { Progress } from "./pool/queue";
export { serveJobs } from "./pool/serve";
export type { WorkerScript } from "./pool/threads";
export { type BootstrapType, bootstrapTypes } from "./resample";
export {
  checkReplicates,
  type ReplicateCounts,
  type ReplicateOptions,
  replicateOptionNames,
} from "./run";
export { type Scale, scaleFit } from "./scale";
export {
  type BootstrapCorrelation,
  bootstrapCorrelation,
  type CorrelationRow,
  correlationRows,
} from "./summary/correlation";
export type { DifferenceSpread, ParameterSpread } from "./summary/parameters";
export {
  type Estimated,
  type ProcessDrawOptions,
  type ProcessDraws,
  processDraws,
} from "./summary/process-draws";
export type { CohortSpreads, PeriodSpreads, WalkSpreads } from "./summary/processes";
export { replicateRows } from "./summary/replicate-rows";
export type { Spread } from "./summary/spread";
export {
  type BootstrapRow,
  type BootstrapSummary,
  bootstrapRows,
  type SummaryOptions,
  summariseBootstrap,
} from "./summary/summary";
