import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const paths: Record<string, [string]> = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8"))
  .compilerOptions.paths;

/** Tests import `doorward/…` as users do, and get the source. */
export const alias = Object.entries(paths).map(([name, [file]]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fromRoot(file),
}));

export default defineConfig({
  resolve: { alias },
  test: {
    include: ["test/**/*.test.{ts,tsx}"],
    exclude: ["**/node_modules/**", "test/integration/**"],
    maxWorkers: "100%",
    // No module keeps state, and loading them afresh for each file would more than double the time.
    isolate: false,
    restoreMocks: true,
    setupFiles: ["test/support/restore-globals.ts"],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
