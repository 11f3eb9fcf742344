import { describe, expect, test } from "vitest";
import { codes, expectRefusal, pair, readText, said } from "./samples";

describe("a population gives exposure", () => {
  const deaths = "age,2000,2001\n60,1,2";
  const counts = "age,1999,2000,2001,2002\n60,100,120,160,240";

  test.each([
    ["start", [140, 200]],
    ["middle", [120, 160]],
    ["end", [110, 140]],
  ])("when counted at the %s of the year", async (populationAt, expected) => {
    expect((await pair(deaths, counts, { populationAt })).exposure).toEqual([expected]);
  });

  test("by the date in its title, and says the rule", async () => {
    const data = await pair(deaths, `Population on 1 January\n${counts}`);
    expect(data.exposure).toEqual([[140, 200]]);
    expect(said(data)).toMatch(/1 January.*mean of its count and the next year's/);
  });

  test("beside the deaths, as a mean only if the next January is there", async () => {
    const text = "year,age,deaths,population (1 January)\n2000,60,1,120\n2001,60,2,160";
    const initial = await readText(text);
    expect([initial.exposureType, codes(initial)]).toEqual([
      "initial",
      ["exposure-from-population"],
    ]);
    expect(await readText(`${text}\n2002,60,,240`)).toMatchObject({
      exposureType: "central",
      exposure: [[140, 200]],
    });
  });

  test("over a period, from yearly counts or from its ends", async () => {
    const period = "age,2000-2001\n60,3";
    expect((await pair(period, counts)).exposure).toEqual([[280]]);
    expect((await pair(period, counts, { populationAt: "start" })).exposure).toEqual([[340]]);
    expect(
      (await pair(period, "age,2000,2002\n60,120,240", { populationAt: "start" })).exposure,
    ).toEqual([[360]]);
  });

  test("but not from one count", async () => {
    await expectRefusal(
      pair(deaths, "age,2000\n60,120", { populationAt: "start" }),
      "different-grids",
      /both ends/,
    );
  });
});
