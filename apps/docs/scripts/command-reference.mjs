// Writes reference/commands.md from the command's own --help, so that the two cannot disagree.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const mort = fileURLToPath(new URL("../../cli/dist/mort.js", import.meta.url));

function sections(words) {
  const ask = (flag) =>
    execFileSync(process.execPath, [mort, ...words, flag], { encoding: "utf8" });
  const usual = ask("--help");
  const help = usual.includes("--help-all") ? ask("--help-all") : usual;
  const listed = [
    ...(help.split("\nCommands:\n")[1] ?? "").split("\n\n")[0].matchAll(/^ {2}([a-z-]+)/gm),
  ];
  const children = listed.map((match) => match[1]).filter((name) => name !== "help");
  return [
    `## ${["mort", ...words].join(" ")}\n\n\`\`\`text\n${help}\`\`\``,
    ...children.flatMap((name) => sections([...words, name])),
  ];
}

const folder = new URL("../reference/", import.meta.url);
const introduction =
  "# Commands and flags\n\n[The command line](../command-line.md) explains what all commands share.";
mkdirSync(folder, { recursive: true });
writeFileSync(new URL("commands.md", folder), `${[introduction, ...sections([])].join("\n\n")}\n`);
