import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    exclude: ["tests/setups/**", "tests/fixtures/**"],
    // Vitest would leave one core idle, which is half of a small machine. Each worker holds a compiler.
    maxWorkers: Math.min(4, availableParallelism()),
    // The first test of a file starts a real TypeScript project.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node loads the built package, as it does for users.
    server: { deps: { external: [/\/dist\/(rules|src)\//, /\/node_modules\/\.run\//] } },
  },
});
