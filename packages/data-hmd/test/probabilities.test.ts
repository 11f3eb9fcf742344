import { mFromQ, sequence } from "@mort/core";
import { lifeTable } from "@mort/life-tables";
import { expectClose } from "@mort/testing";
import { describe, expect, test } from "vitest";
import { parseProbabilities, toXlsx } from "../src";
import { codes, expectRefusal, file } from "./samples";

const lines = (...parts) => parts.flat().join("\n");
const read = (content, options?) => parseProbabilities(file("table.csv", content), options);
const ages = [60, 61, 62];
const q = [0.1, 0.2, 0.5];
const l = [1000, 900, 720, 360];
const rows = (write) => ages.flatMap((age, i) => write(age, q[i], i));

function expectRates(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  for (const [i, value] of expected.entries()) expectClose(actual[i], value, { relative: 1e-12 });
}

describe("the women's rates are found", () => {
  test.each([
    [
      "under qy",
      lines(
        "x,qx,qy",
        rows((x, q) => `${x},0.9,${q}`),
      ),
    ],
    [
      "under a title",
      lines(
        "Life table",
        "Females",
        "x,q(x)",
        rows((x, q) => `${x},${q}`),
      ),
    ],
    [
      "in blocks",
      lines(
        "Age,Males,,,Females,",
        "x,mx,qx,,mx,qx",
        rows((x, q) => `${x},0.8,0.9,,0.7,${q}`),
      ),
    ],
    [
      "in blocks with their own ages",
      lines(
        "Males,,,Females,",
        "age,qx,,age,qx",
        rows((x, q) => `${x - 9},0.9,,${x},${q}`),
        "54,0.9,,,",
      ),
    ],
    [
      "with the sex under the function",
      lines(
        "Age,qx,,lx,",
        ",Male,Female,Male,Female",
        rows((x, q) => `${x},0.9,${q},5,5`),
      ),
    ],
    [
      "in words",
      lines(
        "Exact age,Male,,Female,",
        ",Death probability,Number of lives,Death probability,Number of lives",
        rows((x, q) => `${x},0.9,5,${q},5`),
      ),
    ],
    [
      "in sections",
      lines(
        "age,qx",
        "Males",
        rows((x) => `${x},0.9`),
        "Females",
        rows((x, q) => `${x},${q}`),
      ),
    ],
    [
      "per thousand",
      lines(
        "age,1000qx",
        rows((x, q) => `${x},${1000 * q}`),
      ),
    ],
    [
      "between blanks and beside unknowns",
      lines(
        "age,qx",
        "59,",
        rows((x, q) => `${x},${q}`),
        "63,NA",
        "Not stated,0.3",
      ),
    ],
    [
      "at ages written 60-61",
      lines(
        "age,qx",
        rows((x, q) => `${x}-${x + 1},${q}`),
      ),
    ],
    [
      "under R's row names",
      lines(
        '"","qx"',
        rows((x, q) => `"${x}",${q}`),
      ),
    ],
    [
      "from survivors",
      lines(
        "x,lx,Lx",
        l.map((count, i) => `${60 + i},${count},1`),
      ),
    ],
    [
      "from central rates",
      lines(
        "age,m(x)",
        rows((x, q) => `${x},${mFromQ(q)}`),
      ),
    ],
    [
      "under the sexes alone",
      lines(
        "age,male,female",
        rows((x, q) => `${x},${1.5 * q},${q}`),
      ),
    ],
    [
      "in the HMD's rates",
      lines(
        "Erewhon, Death rates (period 1x1)",
        "Year Age Female Male",
        rows((x, q) => `2020 ${x} ${mFromQ(q)} 0.9`),
      ),
    ],
    [
      "under a name given",
      lines(
        "Alter,Basis_m,Basis_f",
        rows((x, q) => `${x},0.9,${q}`),
      ),
      { columns: { qx: "Basis" } },
    ],
    [
      "at a position given",
      lines(
        "age,qx,qx",
        rows((x, q) => `${x},0.9,${q}`),
      ),
      { columns: { qx: "#3" } },
    ],
    [
      "in a matrix by year",
      lines(
        "Probability of dying",
        "age,2019,2020",
        rows((x, q) => `${x},0.9,${q}`),
      ),
      { years: [2020, 2020] },
    ],
    [
      "in a matrix with ages across",
      "qx\nyear,60,61,62\n2019,0.9,0.9,0.9\n2020,0.1,0.2,0.5",
      { years: [2020, 2020] },
    ],
    [
      "by year of birth",
      lines(
        "cohort,x,qx",
        rows((x, q) => [`1950,${x},${q}`, `1960,${x},0.9`]),
      ),
      { cohort: 1950 },
    ],
    [
      "in a matrix by year of birth",
      lines(
        "qx by year of birth",
        "age,1950,1960",
        rows((x, q) => `${x},${q},0.9`),
      ),
      { cohort: 1950 },
    ],
    [
      "among Eurostat's indicators",
      lines(
        "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2020 ",
        rows((x, q) => [
          `A,LIFEXP,F,Y${x},XX\t20.5 `,
          `A,PROBDEATH,F,Y${x},XX\t${q} p`,
          `A,PROBDEATH,M,Y${x},XX\t0.9 `,
        ]),
      ),
    ],
  ])("%s", async (_, text, options = {}) => {
    const table = await read(text, { sex: "female", ...options });
    expect([table.ages, table.sex, table.cohort]).toEqual([ages, "female", options.cohort]);
    expectRates(table.q, q);
  });

  test("on the tab of their sex", async () => {
    const sheet = (value) => [{ age: 60, qx: value }];
    const book = await toXlsx({ Males: sheet(0.9), Females: sheet(0.1) });
    expect((await read(book, { sex: "female" })).q).toEqual([0.1]);
    await expectRefusal(read(book), "sex-required");
  });
});

test.each([
  ["sex-required", "age,qx,qy\n60,0.1,0.2", {}],
  ["sex-not-found", "Males\nage,qx\n60,0.1", { sex: "female" }],
  ["sex-not-found", "age,qy\n60,0.1", { sex: "male" }],
  ["sex-not-found", "age,a_m,a_f\n60,0.1,0.2", { sex: "male", columns: { qx: "a_f" } }],
  ["ambiguous-column", "age,qx base,qx loaded\n60,0.1,0.2", {}],
  ["missing-column", "age,qx\n60,0.1", { columns: { qx: "other" } }],
  ["missing-column", "Deaths\nage,male,female\n60,0,0\n61,1,1", { sex: "male" }],
  ["missing-column", "x,q[x],q[x]+1\n60,0.1,0.2", {}],
  ["missing-value", "age,qx\n60,0.1\n61,\n62,0.3", {}],
  ["year-required", "cohort,x,qx\n1950,60,0.1\n1960,60,0.2", {}],
  ["year-not-found", "cohort,x,qx\n1950,60,0.1\n1960,60,0.2", { cohort: 1955 }],
  ["invalid-cell", "age,qx\n60,9.1", {}],
  ["invalid-cell", "age,lx\n60,90\n61,91", {}],
  ["ambiguous-ages", "age,Duration 0,Duration 1,Ultimate\n60,0.1,0.2,0.3\n61,0.2,0.3,0.4", {}],
  [
    "ambiguous-ages",
    lines(
      "age,qx",
      sequence(1, 20).map((i) => `${i},${0.25 * 0.7 ** (20 - i)}`),
    ),
    {},
  ],
])("%s in %j", async (code, text, options) => {
  await expectRefusal(read(text, options), code);
});

describe("a select table gives its ultimate rates by attained age", () => {
  const body = ["60,0.1,0.2,0.3", "61,0.15,0.25,0.4"];
  const select = [
    [0.1, 0.2],
    [0.15, 0.25],
  ];

  test.each([
    ["x,q[x],q[x]+1,qx+2", undefined, "selection", 62],
    ["x,q[x],q[x-1]+1,qx", undefined, "attained", 60],
    ["Issue age,1,2,Ultimate", undefined, "selection", 62],
    ["Age,Duration 0,Duration 1,Durations 2+", "attained", "attained", 60],
  ])("under %s", async (header, selectRows, rows, first) => {
    expect(await read(lines(header, body), { selectRows })).toMatchObject({
      ages: [first, first + 1],
      q: [0.3, 0.4],
      select: { firstAge: 60, rows, q: select },
    });
  });

  test("from survivors", async () => {
    const table = await read("x,l[x],l[x]+1,lx+2\n60,1000,900,720\n61,800,720,360");
    expect([table.ages, table.q]).toEqual([[62], [0.5]]);
    expectRates(table.select.q.flat(), [0.1, 0.2, 0.1, 0.5]);
  });
});

describe("an open last group", () => {
  test.each([
    "age,mx,qx\n108,0.5,0.4\n109,0.67,0.5\n110+,0.8,1",
    "age,mx,qx\n108,0.5,0.4\n109,0.67,0.5\n110,0.8,1",
    "age,lx,ex\n108,100,1.6\n109,60,1.4\n110+,30,1.25",
  ])("lives as long as %j says", async (text) => {
    expectClose(lifeTable(await read(text)).rows[2].ex, 1.25, { relative: 1e-12 });
  });

  test("is left to the closure if nothing says", async () => {
    const table = await read("age,qx\n83,0.1\n84,0.11\n85+,1");
    expect([table.ages, codes(table)]).toEqual([[83, 84], ["open-group-closed"]]);
  });
});
