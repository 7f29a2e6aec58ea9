import { createRequire } from "node:module";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    // Vite would pick graphql's ES build while Yoga and Pothos load the CommonJS one, and a schema
    // from one copy is foreign to the other.
    alias: [{ find: /^graphql$/, replacement: createRequire(import.meta.url).resolve("graphql") }],
  },
  test: {
    include: ["{bench,contracts,dashboard,gateway,scripts,stack,test,subgraph/tooling}/**/*.test.{ts,tsx}"],
    globalSetup: "test/support/global-setup.ts",
    maxWorkers: 2,
    // Tests wait for conditions, so these only bound a hang.
    testTimeout: 180_000,
    hookTimeout: 360_000,
    teardownTimeout: 60_000,
    expect: { poll: { timeout: 90_000, interval: 50 } },
  },
});
