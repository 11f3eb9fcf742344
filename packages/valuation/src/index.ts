export { longTermRates } from "./long-term";
export {
  type OneYearOptions,
  type OneYearRisk,
  oneYearRisk,
  oneYearRows,
} from "./one-year";
