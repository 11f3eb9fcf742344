// What must hold of a package before anyone installs it. Each check gives a list of problems.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { readManifest } from "./packages.mjs";

/** Workers are started and never imported, so they alone need no types. */
export function missingTypes(folder) {
  return Object.entries(readManifest(folder).exports ?? {})
    .filter(([subpath]) => !/worker$|\.json$/.test(subpath))
    .filter(([, { types }]) => !types || !existsSync(join(folder, types)))
    .map(([subpath]) => `The entry point "${subpath}" has no type declarations.`);
}

/** A relative link must lead to a file of the package itself. Web addresses work anywhere. */
function strayLinks(folder) {
  const prose = readFileSync(join(folder, "README.md"), "utf8").replace(/^```.*?^```|`.*?`/gms, "");
  const links = prose.matchAll(/(?:\]\(<?|^ *\[[^\]]+\]: *<?|\b(?:href|src)=["'])([^\s"'()>]+)/gm);
  return [...links]
    .map(([, link]) => link)
    .filter((link) => !/^(https?:|mailto:|#)/.test(link))
    .filter((link) => {
      const path = posix.normalize(link.replace(/[#?].*/, ""));
      return /^(\.\.|\/)/.test(path) || !existsSync(join(folder, path));
    })
    .map((link) => `README.md links to ${link}, which is not in the tarball.`);
}

function wrongDependencies(folder) {
  const code = readdirSync(join(folder, "dist"), { recursive: true })
    .filter((file) => /\.[jt]s$/.test(file))
    .map((file) => readFileSync(join(folder, "dist", file), "utf8"))
    .join("\n");
  const imports = code.matchAll(
    /(?:^(?:import|export|\}).* from |^import |import\()["']((?:@[\w-]+\/)?\w[\w.-]*)(?:\/[\w./-]+)?["']/gm,
  );
  const used = [...new Set([...imports].map(([, name]) => name))];
  const declared = Object.keys(readManifest(folder).dependencies ?? {});
  const lacking = (list, others) => list.filter((name) => !others.includes(name));
  return [
    ...lacking(used, declared).map((name) => `It imports ${name}, but does not depend on it.`),
    ...lacking(declared, used).map((name) => `It depends on ${name}, but never imports it.`),
  ];
}

export async function inspectTarball(path) {
  const scratch = mkdtempSync(join(tmpdir(), "mort-tarball-"));
  try {
    execFileSync("tar", ["-xzf", path, "-C", scratch]);
    const folder = join(scratch, "package");
    const absent = ["README.md", "LICENSE", "dist"].filter(
      (name) => !existsSync(join(folder, name)),
    );
    const { messages, pkg } = await publint({ pkgDir: folder, pack: false, level: "warning" });
    return [
      ...absent.map((name) => `It has no ${name}.`),
      ...messages.map((message) => `publint: ${formatMessage(message, pkg, { color: false })}`),
      ...missingTypes(folder),
      ...(absent.includes("README.md") ? [] : strayLinks(folder)),
      ...(absent.includes("dist") ? [] : wrongDependencies(folder)),
    ];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
