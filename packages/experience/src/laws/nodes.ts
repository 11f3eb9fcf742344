import { dot, sequence } from "@mort/core";
import type { Design } from "../compare/design";
import type { Lives } from "../compare/lives";

/** An exact age with the deaths and the time that it stands for. Either may be negative. */
export interface Node {
  readonly age: number;
  readonly deaths: number;
  readonly time: number;
}

const order = 5;
/** Chebyshev points in the year of age. */
const points = sequence(0, order - 1).map((k) => (1 - Math.cos((Math.PI * (k + 0.5)) / order)) / 2);

/** The coefficients, by rising power, of the polynomial that is 1 at one point and 0 at the others. */
function lagrange(own: number): number[] {
  let product = [1];
  for (const point of points.filter((other) => other !== own)) {
    const raised = [0, ...product];
    product = raised.map((term, k) => (term - point * (raised[k + 1] ?? 0)) / (own - point));
  }
  return product;
}

/** For each power k of the time u since the birthday: the sum of u^k over deaths, then its integral. */
type Moments = Float64Array;

function addSpell(
  momentsAt: (age: number) => Moments,
  from: number,
  to: number,
  deaths: number,
): void {
  for (let age = Math.floor(from); age <= to; age++) {
    const moments = momentsAt(age);
    const [start, end] = [Math.max(from - age, 0), Math.min(to - age, 1)];
    const died = to < age + 1 ? deaths : 0;
    let startPower = 1;
    let endPower = 1;
    for (let k = 0; k < order; k++) {
      moments[k] += died * endPower;
      startPower *= start;
      endPower *= end;
      moments[order + k] += (endPower - startPower) / (k + 1);
    }
  }
}

/**
 * Each class's lifetimes as a few weighted ages. Within a year of age a law is a polynomial of degree
 * 4 to about nine digits, and sums of polynomials need only moments. So a million lives cost one pass,
 * and each step of a search costs no more than for a thousand. A cell of data is at its middle.
 */
export function nodesOf(lives: Lives, { classOf, classes }: Design): Node[][] {
  const { spans, deaths, pieces } = lives;
  const moments = classes.map((): Moments[] => []);
  const nodes = classes.map((): Node[] => []);
  const readers = moments.map((byAge) => (age: number): Moments => {
    byAge[age] ??= new Float64Array(2 * order);
    return byAge[age];
  });
  classOf.forEach((place, i) => {
    if (place < 0) return;
    if (spans) addSpell(readers[place], spans.from[i], spans.to[i], deaths[i]);
    else {
      pieces.split(i);
      nodes[place].push({ age: pieces.age[0] + 0.5, deaths: deaths[i], time: pieces.time[0] });
    }
  });
  const bases = points.map(lagrange);
  moments.forEach((byAge, place) => {
    byAge.forEach((sums, age) => {
      points.forEach((point, k) => {
        const [died, time] = [0, order].map((at) => dot(bases[k], sums.subarray(at, at + order)));
        nodes[place].push({ age: age + point, deaths: died, time });
      });
    });
  });
  return nodes;
}
