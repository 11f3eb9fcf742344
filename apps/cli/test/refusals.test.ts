// A refusal ends in an example of the flag that mends it. Each is run, until the command works.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runMort } from "@mort/testing";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "mort-refusals-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name, lines) {
  writeFileSync(join(folder, name), lines.join("\n"));
  return join(folder, name);
}

/** The flags that a command's refusals suggested, in turn. */
function follow(...words) {
  const taken = [];
  for (let run = runMort(...words); run.status !== 0; run = runMort(...words, ...taken)) {
    const [, flag, quoted, bare] =
      /(?:as in|give|with) (--[\w-]+) (?:"([^"]+)"|([\w=+-]+))(?: or [^.]*)?[.;](?!.*as in --)/.exec(
        run.stderr,
      ) ?? [];
    expect(flag, run.stderr).toBeDefined();
    expect(taken, run.stderr).not.toContain(flag);
    taken.push(flag, quoted ?? bare);
  }
  return taken;
}

test("deaths and exposures with five things left open", () => {
  const rows = ["Far North", "South"].flatMap((region) =>
    ["F", "M"].flatMap((sex) =>
      ["Never married", "Married"].flatMap((status) =>
        [60, 65].map((age) => `${region},${sex},${status},${age},5,900`),
      ),
    ),
  );
  const path = write("data.csv", [
    "Region,Sex,Marital status,Single-Year Ages,Deaths,Population",
    ...rows,
  ]);
  expect(follow("data", path)).toEqual([
    ...["--years", "2020", "--country", "Far North", "--sex", "female"],
    ...["--age-width", "5", "--where", "Marital status=Never married"],
  ]);
});

test("a life table with three things left open", () => {
  const rows = [2019, 2020].flatMap((year) => [`${year},60,0.1,0.2,0.3,0.4`, `${year},61,1,1,1,1`]);
  const path = write("table.csv", [",,Base (unloaded),,Loaded,", "year,age,qx,qy,qx,qy", ...rows]);
  expect(follow("annuity", path, "--source", "table", "--age", 60)).toEqual([
    ...["--sex", "male", "--columns", "qx=Base (unloaded) qx", "--year", "2020"],
  ]);
});

test("rates that nothing names", () => {
  const [rates, exposures] = [0.01, 900].map((value, i) =>
    write(`${i}.csv`, ["age,2020", `60,${value}`]),
  );
  expect(follow("data", rates, "--exposures", exposures)).toEqual(["--holds", "rate"]);
});
