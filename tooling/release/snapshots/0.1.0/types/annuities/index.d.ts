import { Warning, RatePaths } from "../core/index.js";
import { FollowOptions, Basis, Closure, MortalitySource } from "../life-tables/index.js";
type Timing = "arrears" | "advance";
declare const twoLifeStatuses: readonly [
    "joint",
    "last-survivor",
    "reversionary"
];
type TwoLifeStatus = (typeof twoLifeStatuses)[number];
interface SecondLife {
    readonly age: number;
    readonly status: TwoLifeStatus;
    readonly reversion?: number;
}
interface ContractOptions {
    readonly age: number;
    readonly amount?: number;
    readonly secondLife?: SecondLife;
}
interface PaymentOptions {
    readonly timing?: Timing;
    readonly frequency?: number;
    readonly escalation?: number;
}
interface AnnuityOptions extends ContractOptions, PaymentOptions {
    readonly term?: number;
    readonly deferral?: number;
    readonly guarantee?: number;
}
interface InsuranceOptions extends ContractOptions {
    readonly term?: number;
    readonly deferral?: number;
    readonly frequency?: number;
    readonly escalation?: number;
    readonly endowment?: boolean;
}
interface PureEndowmentOptions extends ContractOptions {
    readonly term: number;
}
interface Terms {
    readonly age: number;
    readonly amount: number;
    readonly secondLife: Required<SecondLife> | null;
    readonly term: number | null;
    readonly deferral: number;
    readonly frequency: number;
    readonly escalation: number;
}
interface Annuity extends Terms {
    readonly kind: "annuity";
    readonly timing: Timing;
    readonly guarantee: number;
}
interface Insurance extends Terms {
    readonly kind: "insurance";
    readonly endowment: boolean;
}
interface PureEndowment extends Terms {
    readonly kind: "pure-endowment";
}
type Contract = Annuity | Insurance | PureEndowment;
declare function annuity(options: AnnuityOptions): Annuity;
declare function insurance(options: InsuranceOptions): Insurance;
declare function pureEndowment(options: PureEndowmentOptions): PureEndowment;
interface YieldCurve {
    readonly terms: readonly number[];
    readonly rates: readonly number[];
}
type Interest = number | YieldCurve;
declare function horizonFor(contract: Contract): number;
interface Histogram {
    readonly edges: readonly number[];
    readonly counts: readonly number[];
}
interface DistributionOptions {
    readonly level?: number;
    readonly probabilities?: readonly number[];
    readonly keepValues?: boolean;
}
interface Distribution {
    readonly mean: number;
    readonly sd: number;
    readonly monteCarloError: number;
    readonly level: number;
    readonly lower: number;
    readonly upper: number;
    readonly quantiles: readonly {
        readonly probability: number;
        readonly value: number;
    }[];
    readonly oneIn200: number;
    readonly histogram: Histogram;
    readonly values?: readonly number[];
}
declare const memberSexes: readonly [
    "female",
    "male"
];
type MemberSex = (typeof memberSexes)[number];
interface Member {
    readonly age: number;
    readonly sex: MemberSex;
    readonly pension: number;
    readonly retirementAge?: number;
}
type SourcesBySex = {
    readonly [Sex in MemberSex]?: MortalitySource;
};
interface PortfolioOptions extends FollowOptions, PaymentOptions, DistributionOptions {
    readonly interest: Interest;
    readonly retirementAge?: number;
    readonly trendCorrelation?: number | "as-simulated";
    readonly simulations?: number;
    readonly seed?: number;
}
interface RiskPart {
    readonly variance: number;
    readonly sd: number;
    readonly share: number;
}
type PortfolioGroup = {
    readonly sex: MemberSex;
    readonly age: number;
    readonly deferral: number;
    readonly members: number;
    readonly pension: number;
    readonly value: number;
};
interface PortfolioValue extends Distribution, Required<PaymentOptions> {
    readonly kind: "portfolio";
    readonly members: number;
    readonly pension: number;
    readonly interest: Interest;
    readonly basis: Basis | null;
    readonly year: number | null;
    readonly closures: {
        readonly [Sex in MemberSex]?: Closure | null;
    };
    readonly paths: number | null;
    readonly simulations: number;
    readonly seed: number;
    readonly trendCorrelation: number | "as-simulated" | null;
    readonly central: number;
    readonly risk: {
        readonly trend: RiskPart;
        readonly lifetimes: RiskPart;
    };
    readonly groups: readonly PortfolioGroup[];
    readonly warnings: readonly Warning[];
}
declare function valuePortfolio(members: readonly Member[], sources: SourcesBySex, options: PortfolioOptions): PortfolioValue;
declare const fractionalAges: readonly [
    "uniform",
    "constant-force",
    "balducci"
];
type FractionalAge = (typeof fractionalAges)[number];
interface PriceOptions extends FollowOptions, DistributionOptions {
    readonly interest: Interest;
    readonly fractionalAge?: FractionalAge;
    readonly secondSource?: MortalitySource;
}
interface PriceBasis {
    readonly kind: "price";
    readonly contract: Contract;
    readonly interest: Interest;
    readonly basis: Basis | null;
    readonly year: number | null;
    readonly fractionalAge: FractionalAge;
    readonly closure: Closure | null;
    readonly central: number;
    readonly warnings: readonly Warning[];
}
interface FixedPrice extends PriceBasis {
    readonly paths: null;
    readonly mean: number;
}
interface SimulatedPrice extends PriceBasis, Distribution {
    readonly paths: number;
    readonly seed: number;
}
type Price = FixedPrice | SimulatedPrice;
declare function price(contract: Contract, source: RatePaths, options: PriceOptions): SimulatedPrice;
declare function price(contract: Contract, source: MortalitySource, options: PriceOptions): Price;
type StatisticRow = {
    readonly statistic: string;
    readonly probability: number | null;
    readonly value: number;
};
declare function priceRows(result: Price): StatisticRow[];
declare function portfolioRows(result: PortfolioValue): StatisticRow[];
export { type Annuity, type AnnuityOptions, type Contract, type ContractOptions, type Distribution, type DistributionOptions, type FixedPrice, type FractionalAge, type Histogram, type Insurance, type InsuranceOptions, type Interest, type Member, type MemberSex, type PaymentOptions, type PortfolioGroup, type PortfolioOptions, type PortfolioValue, type Price, type PriceBasis, type PriceOptions, type PureEndowment, type PureEndowmentOptions, type RiskPart, type SecondLife, type SimulatedPrice, type SourcesBySex, type StatisticRow, type Timing, type TwoLifeStatus, type YieldCurve, annuity, fractionalAges, horizonFor, insurance, portfolioRows, price, priceRows, pureEndowment, twoLifeStatuses, valuePortfolio };
