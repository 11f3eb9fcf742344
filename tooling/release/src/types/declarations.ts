import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { type EntryPoint, entryPoints, writeJson, writeText } from "../workspace";

const printer = ts.createPrinter({ removeComments: true });

/**
 * Copies the built declarations, without their comments. Imports of sibling packages become
 * relative, so that the copy stands apart from the workspace that it will be compared with.
 */
export function recordDeclarations(root: string, snapshot: string): void {
  const entries = entryPoints(root);
  const copied = new Set<string>();

  function copy({ folder, module }: Pick<EntryPoint, "folder" | "module">): void {
    const path = join(root, "packages", folder, "dist", `${module}.d.ts`);
    if (module === null || copied.has(path)) return;
    if (!existsSync(path)) throw new Error(`${path} is missing. Run npm run build:types first.`);
    copied.add(path);
    const file = ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest);
    const text = printer
      .printFile(file)
      .replace(/(?<=from |import |import\()["']([^"']+)["']/g, (quoted, specifier: string) => {
        const sibling = entries.find((entry) => entry.specifier === specifier);
        if (sibling) return `"../${sibling.folder}/${sibling.module}.js"`;
        if (specifier.startsWith("."))
          copy({ folder, module: posix.join(module, "..", specifier.replace(/\.js$/, "")) });
        return quoted;
      });
    writeText(join(snapshot, "types", folder, `${module}.d.ts`), text);
  }

  entries.forEach(copy);
  writeJson(join(snapshot, "entry-points.json"), entries);
}
