import { MortalityData } from "../core/index.js";
import { Model } from "../models/index.js";
interface ContractCheck {
    readonly name: string;
    readonly check: () => void;
}
declare function modelContract(model: Model, data?: MortalityData): ContractCheck[];
export { type ContractCheck, modelContract };
