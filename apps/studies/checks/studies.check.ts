import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describeRealData, realDataPath, root } from "@mort/testing";
import { expect, it } from "vitest";

const headings = (page) => page.match(/^#+ .*/gm);

describeRealData("a quick run of the study", () => {
  it.each(["chen", "zhao", "ekheden", "dowd", "wang", "sizes", "track-record"])(
    "%s has the sections that the manual shows",
    (name) => {
      const words = [join(root, "apps/studies/dist/main.js"), name, realDataPath("hmd"), "--quick"];
      const run = spawnSync(process.execPath, words, { encoding: "utf8" });
      expect(run.status, run.stderr).toBe(0);
      expect(run.stdout).not.toMatch(/\b(NaN|undefined)\b/);
      expect(headings(run.stdout)).toEqual(
        headings(readFileSync(join(root, `apps/docs/studies/${name}.md`), "utf8")),
      );
    },
  );
});
