import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.js"],
    // Tests start compilers, ESLint processes and package installs.
    testTimeout: 300_000,
    hookTimeout: 600_000,
    // Else `CI=true` would put the parser of in-process tests into single-run mode. tests/cli covers that mode.
    env: { TSESTREE_SINGLE_RUN: "false" },
  },
});
