export type { AssumedFactor, AssumedLevel, SchemeAssumption } from "./assumption/assumption";
export {
  type AssumptionRatesOptions,
  assumptionRates,
  levelFor,
  type RatedMember,
  ratingColumns,
  ratingOf,
} from "./assumption/rates";
export { loadAssumption, saveAssumption } from "./assumption/save";
export type { BySex, KeptBasis } from "./compare/basis";
export type { FactorRow } from "./compare/design";
export type { GroupRow } from "./compare/groups";
export type { SchemeData } from "./compare/lives";
export type { Ratio, Weight } from "./compare/ratio";
export {
  type Experience,
  type ExperienceOptions,
  experience,
  experienceRows,
  type SexRow,
} from "./experience";
export {
  type ExposeOptions,
  type ExposureRow,
  type Exposures,
  expose,
  exposureData,
  exposureRows,
} from "./expose";
export type { CurvePoint } from "./laws/curve";
export { fitLaws, type LawFit, type LawFits, type LawOptions, lawRows } from "./laws/fit-laws";
export { type LawName, lawNames } from "./laws/laws";
export type { LawParameter } from "./laws/parameters";
export { type CheckCode, type Finding, faultRows, type RecordChecks } from "./study/checks";
export type { Period } from "./study/period";
export type { StudyOptions } from "./study/study";
