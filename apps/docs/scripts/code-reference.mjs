// Writes reference/codes.md from the registry of codes, so that the two cannot disagree.
import { mkdirSync, writeFileSync } from "node:fs";
import { errorCodes, warningCodes } from "@mort/core";

function section(heading, codes) {
  const rows = Object.entries(codes).map(([code, meaning]) => `| \`${code}\` | ${meaning} |`);
  return `## ${heading}\n\n| Code | Meaning |\n| --- | --- |\n${rows.join("\n")}`;
}

const page = [
  "# Errors and warnings",
  "Branch on a `code`, which never changes, and show the `message`, which says what to do. A warning about certain " +
    "cells also has their `ages` and `years`. A graduation passes on its reference’s warnings with the prefix `reference-`. In code, these lists are `errorCodes` and `warningCodes` from `@mort/core`.",
  section("Warnings that can move a price", warningCodes.price),
  section("Warnings about how far to trust a result", warningCodes.trust),
  section("Housekeeping", warningCodes.housekeeping),
  section("Errors", errorCodes),
];
const folder = new URL("../reference/", import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL("codes.md", folder), `${page.join("\n\n")}\n`);
