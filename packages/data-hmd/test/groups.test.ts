import { sequence } from "@mort/core";
import { describe, expect, test } from "vitest";
import { mortalityRows, reshapeData, syntheticScheme, toCsv } from "../src";
import { codes, expectRefusal, lines, pair, readText } from "./samples";

describe("groups", () => {
  test("periods that share their ends leave them out", async () => {
    const data = await pair("age,1950-1955,1955-1960\n60,1,2", "age,1950-1955,1955-1960\n60,50,60");
    expect(data).toMatchObject({ years: [1950, 1955], yearWidths: [5, 5] });
  });

  test("the finer table is added up into the coarser", async () => {
    const population = lines(
      "age,2000",
      sequence(96, 102).map((age) => `${age},${age}`),
    );
    expect(await pair("age,2000\n96-97,3\n98-99,4\n100+,5", population)).toMatchObject({
      ages: [96, 98, 100],
      openAge: true,
      exposure: [[193], [197], [303]],
    });
  });

  test("an open group that moves is pooled at its lowest, among the years wanted", async () => {
    const text =
      "year,age,deaths,exposure\n2000,79,1,50\n2000,80+,9,90\n2001,79,1,50\n2001,80,2,40\n2001,81+,8,60";
    expect(await readText(text)).toMatchObject({
      ages: [79, 80],
      exposure: [
        [50, 50],
        [90, 100],
      ],
    });
    expect((await readText(text, { yearsWanted: [2001, 2001] })).deaths).toEqual([
      [1, 1],
      [null, 2],
      [null, 8],
    ]);
  });

  test("an unmarked last age is open if it plainly is, unless that is denied", async () => {
    const text = (last) =>
      `year,age,deaths,exposure\n2000,83,900,10000\n2000,84,880,9000\n2000,85,${last}`;
    const data = await readText(text("7000,45000"));
    expect([data.openAge, codes(data)]).toEqual([true, ["open-age-assumed"]]);
    expect((await readText(text("860,8000"))).openAge).toBe(false);
    const closed = await readText(text("7000,45000"), { openAge: false });
    expect((await readText(toCsv(mortalityRows(closed)))).openAge).toBe(false);
  });

  test("wide groups from birth end in an open one, and others say that they do not", async () => {
    const from = (first) =>
      readText(
        lines(
          "year,age,deaths,exposure",
          sequence(first, 17).map((i) => `2000,${5 * i},5,900`),
        ),
        { ageWidth: 5 },
      );
    expect((await from(0)).openAge).toBe(true);
    expect(codes(await from(12))).toEqual(["last-age-closed"]);
  });

  test("the numbers of groups are not ages", async () => {
    const text = lines(
      "year,age,deaths,exposure",
      sequence(1, 20).map((i) => `2000,${i},${Math.round(2500 * 0.7 ** (20 - i))},10000`),
    );
    await expectRefusal(readText(text), "ambiguous-ages", /"age" 20 is 0.25/);
    expect((await readText(text, { ageWidth: 1 })).ages).toHaveLength(20);
  });

  test("deaths by age reached keep their total", async () => {
    const data = await pair(
      "age,2000\n60,10\n61,20\n62,40\n63+,100",
      "age,2000\n60,500\n61,500\n62,500\n63+,500",
      { ageReached: true },
    );
    // Half of those who reached 60 died at 59.
    expect(data).toMatchObject({ deaths: [[15], [30], [120]], exposure: [[500], [500], [1000]] });
  });

  test("reshapeData selects, pools and then groups", () => {
    const data = syntheticScheme();
    const shaped = reshapeData(data, { ages: [80, 90], poolFrom: 90, groups: { width: 5 } });
    expect(shaped.ages).toEqual([80, 85, 90]);
    expect(shaped.deaths[2][0]).toBe(data.deaths.slice(30).reduce((sum, row) => sum + row[0], 0));
  });
});
