import { expectClose } from "@mort/testing";
import { describe, expect, it } from "vitest";
import {
  backtrack,
  bfgs,
  cholesky,
  createEnvelope,
  cubicBSplines,
  dot,
  factorise,
  invertWithinBand,
  logDeterminant,
  minimise,
  multiplyLower,
  randomStream,
  sequence,
  solveCholesky,
  solveLower,
  sum,
} from "../src";

describe("Cholesky factors", () => {
  const size = 12;
  const shapes = {
    diagonal: (row) => row,
    band: (row) => Math.max(0, row - 3),
    "wide band": (row) => Math.max(0, row - 8),
    "bordered band": (row) => (row >= size - 2 ? 0 : Math.max(0, row - 1)),
    dense: () => 0,
  };

  it.each(Object.entries(shapes))("solve and invert a %s matrix", (name, firstColumn) => {
    const random = randomStream(1, name);
    const matrix = createEnvelope(size, firstColumn);
    const rows = sequence(1, size).map(() => new Array(size).fill(0));
    for (let i = 0; i < size; i++) {
      for (let j = firstColumn(i); j <= i; j++) {
        rows[i][j] = rows[j][i] = random.uniform() + (i === j ? size : 0);
        matrix.values[matrix.offset[i] + j] = rows[i][j];
      }
    }
    expect(factorise(matrix)).toBe(true);
    const inverse = invertWithinBand(matrix);
    for (let i = 0; i < size; i++) {
      const unit = rows.map((_, j) => Number(i === j));
      const column = solveCholesky(matrix, unit);
      expectClose(
        rows.map((row) => dot(row, column)),
        unit,
        { absolute: 1e-14 },
      );
      for (let j = firstColumn(i); j <= i; j++) {
        expectClose(inverse.values[inverse.offset[i] + j], column[j], { absolute: 1e-15 });
        expectClose(inverse.values[inverse.offset[j] + i], column[j], { absolute: 1e-15 });
      }
    }
    const x = Float64Array.from(rows[0]);
    multiplyLower(matrix, x);
    solveLower(matrix, x);
    expectClose([...x], rows[0], { absolute: 1e-13 });
  });

  it("give the determinant of Hilbert's matrix, and refuse what is not positive definite", () => {
    const hilbert = sequence(0, 3).map((i) => sequence(1, 4).map((j) => 1 / (i + j)));
    expectClose(logDeterminant(cholesky(hilbert)), -Math.log(6048000), { absolute: 1e-11 });
    expect(cholesky([[1], [2, 1]])).toBeNull();
    expect(cholesky([[1], [1, 1 + 1e-15]], 1e-14)).toBeNull();
    expect(cholesky([[Number.NaN]])).toBeNull();
  });
});

describe("BFGS", () => {
  const rosenbrock = ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2;

  it("finds the minimum of Rosenbrock's valley without a gradient", () => {
    const found = minimise(rosenbrock, [-1.2, 1], { tolerance: 1e-12 });
    expect(found.converged).toBe(true);
    expectClose(found.x, [1, 1], { absolute: 1e-3 });
  });

  it("stops on the side of a box", () => {
    const evaluate = ([x, y]) => ({
      point: [x, y],
      value: rosenbrock([x, y]),
      gradient: () => [-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)],
    });
    const { best, converged } = bfgs(evaluate, evaluate([-1, 1]), {
      box: [
        [-2, 0.5],
        [-2, 2],
      ],
    });
    expect(converged).toBe(true);
    expectClose(best.point, [0.5, 0.25], { absolute: 1e-6 });
  });

  it("has not converged when a wall, the iterations or the start stop it", () => {
    expect(minimise(([x]) => (x > 1 ? Infinity : -x), [0]).converged).toBe(false);
    expect(minimise(rosenbrock, [-1.2, 1], { maxIterations: 3 }).converged).toBe(false);
    expect(minimise(() => Number.NaN, [0]).converged).toBe(false);
  });
});

it("backtrack takes the first length that is accepted, or none", () => {
  expect(backtrack((length) => (length < 0.2 ? length : null))).toBe(0.125);
  expect(backtrack(() => null)).toBeNull();
});

it("cubic B-splines sum to 1 and reproduce a line", () => {
  for (const position of [0, 0.3, 2, 4.99, 5]) {
    const { first, values } = cubicBSplines(position, 5);
    expectClose(sum(values), 1, { absolute: 1e-15 });
    expectClose(dot(values, sequence(first - 1, first + 2)), position, { absolute: 1e-14 });
  }
});
