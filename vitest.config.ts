import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// `--mode checks` runs the slow checks of the manual, the studies and the packed packages.
export default defineConfig(({ mode }) => ({
  resolve: {
    alias: {
      "@mort/testing": fileURLToPath(new URL("tooling/testing/src/index.ts", import.meta.url)),
      // Tests of a package that the readers import cannot depend on them without a circle.
      "@mort/data-hmd/node": fileURLToPath(
        new URL("packages/data-hmd/dist/node.js", import.meta.url),
      ),
    },
  },
  test: {
    include: [
      `{packages,apps,tooling}/*/${mode === "checks" ? "checks/*.check.ts" : "test/**/*.test.ts"}`,
    ],
    // Files share a process, so the packages load and warm up once for each core, not for each file.
    isolate: false,
    // The default leaves a core idle, which on two cores is half.
    maxWorkers: availableParallelism(),
    tags: [{ name: "slow", description: "Takes seconds, so runs in `npm run check`." }],
    // Generous, because no test measures speed: the benchmark does.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    // Other packages load as built, untransformed, the way users get them.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
}));
