export {
  type AdjustedRates,
  type Adjustment,
  adjustRates,
  type LevelError,
  shiftLongTermRate,
} from "./adjust";
export type { Assumption } from "./assumption";
export { type AxConvention, axConventions } from "./bands";
export {
  type Closure,
  type ClosureMethod,
  type ClosureOption,
  type ClosureSettings,
  closingAge,
  closureMethods,
} from "./closure";
export type { FollowedLives, FollowOptions, Life } from "./following";
export { interpolateProbabilities } from "./interpolate";
export { curveForce, LeastSquaresCurve } from "./kannisto";
export {
  type LifeExpectancy,
  type LifeExpectancyInterval,
  type LifeExpectancyOptions,
  lifeExpectancy,
  lifeExpectancyRows,
} from "./life-expectancy";
export { type LifeTableOptions, lifeTable, type TableChoice } from "./life-table";
export { followLives } from "./lives";
export type {
  DataWithOtherSex,
  ModelledRates,
  MortalitySource,
  ProbabilityList,
  SelectRates,
  SelectRows,
  StandardTable,
} from "./source";
export { type Convergence, convergeScale, type LongTermRate } from "./standard/converge";
export type { TableOptions } from "./standard/options";
export { type ImprovementScale, scaleRows, scaleSurface } from "./standard/scale";
export { selectRowLabels } from "./standard/select";
export { type TableRates, tableRates } from "./standard/table-rates";
export { scaleFromRates } from "./standard/trend";
export { type LifeTable, type LifeTableRow, lifeTableRows } from "./table";
export type { Basis } from "./timeline";
