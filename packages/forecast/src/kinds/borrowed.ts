import {
  type BorrowedFit,
  borrowedRows,
  loadBorrowed,
  refitBorrowed,
  saveBorrowed,
  simulateBorrowed,
} from "@mort/multi-population";
import { classical, weightsOf } from "./classical";
import { classicalOptions, type Kind } from "./kind";

export const borrowed: Kind<BorrowedFit> = {
  format: "mort-borrowed-fit",
  save: saveBorrowed,
  load: loadBorrowed,
  trend: ({ reference }) => reference,
  simulate: (fitted, options, refits) =>
    simulateBorrowed(fitted, classicalOptions(options), refits),
  populations: (fitted) => [fitted, fitted.reference],
  refit(fitted, [data, other], afresh) {
    const reference = classical.refit(fitted.reference, [other], afresh);
    return refitBorrowed(fitted, data, reference, weightsOf(fitted));
  },
  estimates: borrowedRows,
};
