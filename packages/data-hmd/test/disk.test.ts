import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readMortality } from "../src/node";
import { country, expectRefusal } from "./samples";

const root = mkdtempSync(join(tmpdir(), "mort-disk-"));
afterAll(() => rmSync(root, { recursive: true }));

function put(folder, name) {
  mkdirSync(join(root, folder), { recursive: true });
  const { deaths, exposures } = country(name);
  for (const one of [deaths, exposures]) writeFileSync(join(root, folder, one.name), one.bytes);
}

test("countries at different depths of a folder are all found", async () => {
  put("hmd/AAA", "Aland");
  put("hmd/BBB/STATS", "Bland");
  put("hmd/BBB/old/STATS", "Old Bland");
  put("hmd/more/CCC/STATS", "Cland");
  const read = (folder, code?) => readMortality(join(root, folder), { sex: "male", country: code });
  await expectRefusal(read("hmd"), "country-required", /holds AAA, BBB, CCC\./);
  expect((await read("hmd", "ccc")).label).toBe("Cland");
  expect((await read("hmd/BBB")).label).toBe("Bland");
});

test.skipIf(process.platform === "win32")(
  "Ctrl-C during a write leaves no file, and still stops the program",
  () => {
    const folder = join(root, "out");
    mkdirSync(folder);
    // The content is a stream that interrupts its own process once the draft is open.
    const script = `
    import { writeFileAtomic } from ${JSON.stringify(new URL("../dist/node.js", import.meta.url).href)};
    await writeFileAtomic(${JSON.stringify(join(folder, "a.csv"))}, (async function* () {
      process.kill(process.pid, "SIGINT");
      await new Promise((resolve) => setTimeout(resolve, 20_000));
    })());`;
    const run = spawnSync(process.execPath, ["--input-type=module", "-e", script]);
    expect([run.signal, readdirSync(folder)]).toEqual(["SIGINT", []]);
  },
);
