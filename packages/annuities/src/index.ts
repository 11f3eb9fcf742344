export { horizonFor } from "./cash-flows";
export {
  type Annuity,
  type AnnuityOptions,
  annuity,
  type Contract,
  type ContractOptions,
  type Insurance,
  type InsuranceOptions,
  insurance,
  type PaymentOptions,
  type PureEndowment,
  type PureEndowmentOptions,
  pureEndowment,
  type SecondLife,
  type Timing,
  type TwoLifeStatus,
  twoLifeStatuses,
} from "./contracts";
export type { Distribution, DistributionOptions, Histogram } from "./distribution";
export type { Interest, YieldCurve } from "./interest";
export type { Member, MemberDate, MemberDefaults, MemberSex, SchemeMember } from "./members";
export type { NotValued, SpouseSummary } from "./membership";
export { pairPaths } from "./pairing";
export {
  type PortfolioOptions,
  type SchemeValue,
  valuePortfolio,
  valueScheme,
} from "./portfolio";
export type { MemberValue, PortfolioGroup, PortfolioValue, RiskPart } from "./portfolio-value";
export {
  type FixedPrice,
  type Price,
  type PriceBasis,
  type PriceOptions,
  price,
  type SimulatedPrice,
} from "./price";
export { type Revaluation, revaluation, revalue, type SexWeights } from "./revaluation";
export { portfolioRows, priceRows, type RiskRow, riskRows, type StatisticRow } from "./rows";
export {
  type PortfolioNeeds,
  portfolioNeeds,
  type SchemeOptions,
  type SourcesBySex,
} from "./scheme";
export {
  type Sensitivities,
  type Sensitivity,
  type SensitivityOptions,
  sensitivities,
} from "./sensitivities";
export { type FractionalAge, fractionalAges } from "./survival";
export type { ProgressOptions } from "./work";
export type { CashFlowRow } from "./yearly-flows";
