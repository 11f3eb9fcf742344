import {
  checkChoice,
  checkInteger,
  checkNumber,
  checkOptions,
  cubicBSplines,
  InputError,
  sequence,
} from "@mort/core";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import type { BinomialCells } from "./cells";

/**
 * How the trend's intercept or slope may vary with age: freely, as a polynomial, or as a cubic
 * B-spline with knots about `spacing` years apart (Ekheden and Hössjer, 2014, section 13.4).
 */
export type AgeBasis =
  | { readonly type: "indicator" }
  | { readonly type: "polynomial"; readonly degree: number }
  | { readonly type: "b-spline"; readonly spacing: number };

export interface BasisOptions {
  /** Of the intercepts. Default: `{ type: "indicator" }`, one for each age. */
  readonly basis?: AgeBasis;
  /** Of the slopes. Default: the same as `basis`. */
  readonly slopeBasis?: AgeBasis;
}

/** Orthonormal vectors over the ages in use: those that a basis spans, and the rest. */
export interface Span {
  readonly within: readonly (readonly number[])[];
  readonly outside: readonly (readonly number[])[];
}

function checkBasis(name: string, basis: AgeBasis): AgeBasis {
  checkChoice(`The type of ${name}`, basis?.type, ["indicator", "polynomial", "b-spline"]);
  if (basis.type === "polynomial") {
    checkOptions(name, basis, ["type", "degree"]);
    checkInteger(`The degree of ${name}`, basis.degree, { min: 0, max: 20 });
  } else if (basis.type === "b-spline") {
    checkOptions(name, basis, ["type", "spacing"]);
    checkNumber(`The spacing of ${name}`, basis.spacing, { min: 1 });
  } else checkOptions(name, basis, ["type"]);
  return { ...basis };
}

export function checkBases(options: BasisOptions): Required<BasisOptions> {
  const basis = checkBasis("basis", options.basis ?? { type: "indicator" });
  return { basis, slopeBasis: checkBasis("slopeBasis", options.slopeBasis ?? basis) };
}

function smoothFunctions(
  basis: Exclude<AgeBasis, { type: "indicator" }>,
  ages: number[],
): number[][] {
  const range = ages[ages.length - 1] - ages[0] || 1;
  const scaled = ages.map((age) => (age - ages[0]) / range);
  if (basis.type === "polynomial") {
    // Chebyshev's polynomials span the same functions as the powers, without their rounding.
    return sequence(0, basis.degree).map((j) =>
      scaled.map((x) => Math.cos(j * Math.acos(2 * x - 1))),
    );
  }
  const intervals = Math.max(Math.round(range / basis.spacing), 1);
  const splines = scaled.map((x) => cubicBSplines(x * intervals, intervals));
  return sequence(0, intervals + 2).map((j) =>
    splines.map(({ first, values }) => values[j - first] ?? 0),
  );
}

export function spanOf(basis: AgeBasis, { data, usedRows }: BinomialCells): Span {
  const count = usedRows.length;
  if (basis.type === "indicator") return { within: Matrix.eye(count).to2DArray(), outside: [] };
  const ages = usedRows.map((row) => data.ages[row] + (data.ageWidths[row] - 1) / 2);
  const functions = smoothFunctions(basis, ages);
  if (functions.length > count) {
    throw new InputError(
      "basis-too-large",
      `This ${basis.type} basis has ${functions.length} functions, so it needs at least that many ` +
        `ages, but there are ${count}. Use a smaller basis, or the indicator basis.`,
    );
  }
  const square = Matrix.zeros(count, count).setSubMatrix(new Matrix(functions).transpose(), 0, 0);
  const { leftSingularVectors, rank } = new SingularValueDecomposition(square);
  const vectors = leftSingularVectors.transpose().to2DArray();
  return { within: vectors.slice(0, rank), outside: vectors.slice(rank) };
}
