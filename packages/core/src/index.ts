export {
  anniversary,
  type CalendarDate,
  type Day,
  dateOf,
  dayOf,
  dayOfDecimalYear,
  decimalYear,
  exactAge,
  formatDay,
  isCalendarDate,
  parseDay,
} from "./calendar";
export {
  type Bounds,
  checkBoolean,
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
} from "./checks";
export { type ErrorCode, errorCodes } from "./codes/error-codes";
export {
  type WarningCode,
  type WarningKind,
  warningCodes,
  warningKind,
} from "./codes/warning-codes";
export {
  centralExposure,
  type DataSource,
  dataRows,
  type ExposureType,
  initialExposure,
  type MortalityData,
  type MortalityDataInput,
  mortalityData,
  type Sex,
  selectData,
} from "./data";
export { binomialCdf, binomialTail } from "./distributions/binomial";
export {
  chiSquareCdf,
  chiSquareQuantile,
  chiSquareTail,
  noncentralChiSquareTail,
  normalCdf,
  normalQuantile,
  normalTail,
  studentCdf,
  studentQuantile,
  studentTail,
} from "./distributions/continuous";
export { logGamma } from "./distributions/log-gamma";
export { sampleBinomial, sampleGamma, samplePoisson } from "./distributions/samplers";
export { ComputationError, InputError, MortError } from "./errors";
export { flagName } from "./flag-name";
export { deepFreeze } from "./freeze";
export {
  ageLabel,
  agePosition,
  ageSpan,
  type Cell,
  createGrid,
  type Grid,
  type GridInput,
  type Range,
  type Selection,
  sequence,
  yearPosition,
  yearSpan,
} from "./grid";
export { limits } from "./limits";
export { cubicBSplines } from "./numerics/b-spline";
export { type BfgsOptions, type Box, bfgs, type Evaluation } from "./numerics/bfgs";
export {
  cholesky,
  factorise,
  invertWithinBand,
  logDeterminant,
  multiplyLower,
  solveCholesky,
  solveLower,
  solveUpper,
} from "./numerics/cholesky";
export { dot, dotOfRuns } from "./numerics/dot";
export { createBand, createEnvelope, type Envelope } from "./numerics/envelope";
export { backtrack } from "./numerics/line-search";
export { type Minimum, minimise } from "./numerics/minimise";
export { minimiseScalar } from "./numerics/minimise-scalar";
export type { RatePaths } from "./paths";
export { quantileFinder } from "./quantile-finder";
export { defaultSeed, type Random, randomStream } from "./random";
export { convertRates, crudeRates, mFromQ, qFromM, yearlyFall } from "./rates";
export { type LabelColumn, type MemberRecords, type NumberColumn, outcomes } from "./records";
export { ensureWhole, openDocument, parseDocument, type SavedFormat } from "./saved";
export { mean, quantiles, sortedQuantile, sum, variance } from "./statistics";
export {
  createSurface,
  type RateSurface,
  type Row,
  type Surface,
  selectSurface,
  surfaceRows,
  type Table,
  valueAt,
} from "./surface";
export { agesAndYears, listSome, mergeWarnings, type Warning } from "./warnings";
