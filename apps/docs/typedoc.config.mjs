import { readdirSync } from "node:fs";

const packages = readdirSync(new URL("../../packages", import.meta.url));

export default {
  name: "API reference",
  entryPoints: [
    ...packages.map((name) => `../../packages/${name}/src/index.ts`),
    "../../packages/data-hmd/src/node.ts",
    "../../packages/fitting/src/contract.ts",
  ],
  tsconfig: "../../tsconfig.json",
  plugin: ["typedoc-plugin-markdown", "./scripts/module-names.mjs"],
  out: "reference/api",
  router: "module",
  groupOrder: ["Functions", "Variables", "Classes", "*"],
  entryFileName: "index",
  flattenOutputFiles: true,
  readme: "none",
  disableSources: true,
  excludeExternals: true,
  excludeInternal: true,
  hidePageHeader: true,
  hideBreadcrumbs: true,
  useCodeBlocks: true,
  sanitizeComments: true,
  parametersFormat: "table",
  interfacePropertiesFormat: "table",
  typeDeclarationFormat: "table",
  tableColumnSettings: { hideInherited: true, hideModifiers: true, hideOverrides: true },
  validation: { notExported: false },
  skipErrorChecking: true,
  logLevel: "Warn",
};
