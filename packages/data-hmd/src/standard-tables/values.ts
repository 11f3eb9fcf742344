import { deepFreeze, InputError, quantiles, type Sex, type Warning } from "@mort/core";
import type { ImprovementScale, SelectRates, StandardTable } from "@mort/life-tables";
import type { StandardDocument } from "./document";
import { completeMatrix, type Matrix } from "./matrix";
import { type Part, useForSex } from "./parts";

/** How a file that mort wrote marks one cohort's table. */
export const cohortKeyword = "Cohort born in ";

/** Labels are not always right, so the values must look like probabilities of dying too. */
function checkProbabilities(file: string, { firstAge, values }: Matrix): void {
  const refuse = (problem: string): never => {
    throw new InputError("not-a-table", `${file} is labelled as mortality, but ${problem}.`);
  };
  for (const [row, cells] of values.entries()) {
    const odd = cells.find((value) => value !== null && (value < 0 || value > 1));
    if (odd)
      refuse(
        `has ${odd} at age ${firstAge + row}, where q must lie from 0 to 1. It may hold factors`,
      );
  }
  const at = (age: number): number | null => values[age - firstAge]?.[0] ?? null;
  if ((at(40) ?? 0) > 0.5)
    refuse(`has ${at(40)} at age 40, far too high for q. It may hold factors`);
  if ((at(95) || 1) < 0.02)
    refuse(`has ${at(95)} at age 95, far too low for q. It may be a scale of improvement`);
}

/** Where the ultimate rates are one more column of the select grid, a row is one attained age. */
function selectOf(file: string, { select, sharesRows }: Part): { select?: SelectRates } {
  if (!select) return {};
  checkProbabilities(file, select);
  return {
    select: {
      firstAge: select.firstAge,
      rows: sharesRows ? "attained" : "selection",
      q: select.values,
    },
  };
}

/** Rates by age and year are the first year's table and the scale that gives the later ones. */
function generationalOf(
  file: string,
  { firstAge, firstColumn, values }: Matrix<number>,
): Pick<StandardTable, "generational"> {
  if (firstColumn === null || values[0].length < 2) return {};
  const zero = values.findIndex((row) => row.includes(0));
  if (zero >= 0) {
    throw new InputError(
      "invalid-rate",
      `${file} has a q of 0 at age ${firstAge + zero}, in rates by age and year.`,
    );
  }
  const improvement: ImprovementScale = {
    kind: "improvement-scale",
    name: `its own rates to ${firstColumn + values[0].length - 1}`,
    firstAge,
    firstYear: firstColumn + 1,
    rates: values.map((row) => row.slice(1).map((q, i) => 1 - q / row[i])),
    warnings: [],
  };
  return { generational: { baseYear: firstColumn, improvement } };
}

export function tableOf(
  { file, keywords }: StandardDocument,
  part: Part,
  asked?: Sex,
): StandardTable {
  checkProbabilities(file, part.main);
  const main = completeMatrix(file, part.main);
  const { warnings, ...sex } = useForSex(part.name, part.sex, asked);
  const cohort = Number(
    keywords.find((word) => word.startsWith(cohortKeyword))?.slice(cohortKeyword.length),
  );
  return deepFreeze({
    kind: "standard-table",
    name: part.name,
    ...sex,
    firstAge: main.firstAge,
    q: main.values.map(([q]) => q),
    ...selectOf(file, part),
    ...generationalOf(file, main),
    ...(Number.isInteger(cohort) && { cohort }),
    warnings: [...part.warnings, ...warnings],
  });
}

/** Death rates climb with age, many times over, as improvement never does. */
function looksLikeMortality({ values }: Matrix<number>): boolean {
  const old = values.map((row) => row[row.length - 1]).slice(-30);
  const rises = old.filter((value, i) => value > old[i - 1]).length;
  const isSteep =
    old[old.length - 1] > 0.04 &&
    rises > 0.8 * (old.length - 1) &&
    old[old.length - 1] > 2 * old[0];
  return (
    values.every((row) => row.every((value) => value > 0)) && (isSteep || old[old.length - 1] === 1)
  );
}

function checkImprovement(file: string, matrix: Matrix<number>): void {
  if (looksLikeMortality(matrix)) {
    throw new InputError(
      "not-a-scale",
      `${file} rises with age as death rates do, so it is a table and not a scale of improvement.`,
    );
  }
  const sizes = matrix.values.flat().map(Math.abs);
  const [median, largest] = quantiles(sizes, [0.5, 1]);
  if (median <= 0.1 && largest < 1) return;
  throw new InputError(
    "not-a-scale",
    `${file} has values as large as ${largest}, too large for yearly improvement. Write 1.5% as 0.015, or with its sign.`,
  );
}

export function scaleOf(
  file: string,
  part: { name: string; sex?: Sex; main: Matrix; select?: Matrix; warnings: readonly Warning[] },
  asked?: Sex,
): ImprovementScale {
  if (part.select) {
    throw new InputError(
      "unsupported-table",
      `${file} is a scale by duration. Scales by age, or by age and year, are read.`,
    );
  }
  const matrix = completeMatrix(file, part.main);
  checkImprovement(file, matrix);
  const { warnings, ...sex } = useForSex(part.name, part.sex, asked);
  return deepFreeze({
    kind: "improvement-scale",
    name: part.name,
    ...sex,
    firstAge: matrix.firstAge,
    firstYear: matrix.firstColumn,
    rates: matrix.values,
    warnings: [...part.warnings, ...warnings],
  });
}
