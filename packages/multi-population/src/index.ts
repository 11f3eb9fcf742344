export { type BorrowOptions, borrow, refitBorrowed } from "./borrowing/borrow";
export { referenceCells } from "./borrowing/overlap";
export { type BorrowedRow, borrowedRows } from "./borrowing/rows";
export { loadBorrowed, saveBorrowed } from "./borrowing/save";
export { projectBorrowed, simulateBorrowed } from "./borrowing/simulate-borrowed";
export {
  type BorrowCandidate,
  type BorrowedFit,
  type BorrowVersion,
  borrowVersions,
} from "./borrowing/types";
export {
  fitLiLee,
  type LiLeeFit,
  type LiLeeOptions,
  type LiLeePopulation,
  type LiLeeRow,
  liLeeRows,
  sharedCells,
} from "./li-lee/fit-li-lee";
export { type LiLeeMember, liLeeMember } from "./li-lee/member";
export { loadLiLee, saveLiLee } from "./li-lee/save";
export {
  type LiLeeProjection,
  type LiLeeSimulation,
  projectLiLee,
  simulateLiLee,
} from "./li-lee/simulate-li-lee";
