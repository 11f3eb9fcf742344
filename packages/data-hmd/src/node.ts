export * from "./members/node";
export { type FetchOptions, type FetchResult, fetchHmd } from "./node/fetch";
export { writeFileAtomic, writeRows } from "./node/files";
export {
  type ReadOptions,
  readHmd,
  readMortality,
  readProbabilities,
  readTable,
} from "./node/read";
export * from "./records/node";
export * from "./standard-tables/node";
