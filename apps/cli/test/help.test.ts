import { root, runMort } from "@mort/testing";
import { expect, it } from "vitest";
import { commands } from "../src/command-list";

const flagsIn = (...words) =>
  runMort(...words)
    .stdout.match(/^ {2}--[a-z-]+/gm)
    .map((flag) => flag.trim());
const entries = commands.flatMap((entry) =>
  (entry.commands ?? [entry]).map((one) => [
    entry.commands ? `${entry.name} ${one.name}` : one.name,
    one.usual,
  ]),
);

it.each(entries.filter(([, usual]) => usual))(
  "%s shows its usual flags, and all on request",
  (name, usual) => {
    const [few, all] = ["--help", "--help-all"].map((flag) => flagsIn(...name.split(" "), flag));
    expect(few).toEqual(expect.arrayContaining(usual.split(" ").map((flag) => `--${flag}`)));
    expect(few.length).toBeLessThan(25);
    expect(all).toEqual(expect.arrayContaining([...few, "--encoding"]));
  },
);

it("an older name of a flag works, and is not shown", () => {
  const run = (flag) =>
    runMort(
      "bootstrap",
      `${root}tooling/release/examples/national.csv`,
      "--replicates",
      3,
      "--workers",
      1,
      flag,
      "Semiparametric",
    ).stdout;
  expect(run("--type")).toContain("3 semiparametric replicates");
  expect(run("--bootstrap-type")).toBe(run("--type"));
  expect(flagsIn("bootstrap", "--help-all")).not.toContain("--type");
});
