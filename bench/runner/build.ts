import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BENCH = join(ROOT, "bench");

export const EXPORTS: Record<string, { types?: string; default?: string }> = JSON.parse(
  readFileSync(join(ROOT, "package.json"), "utf8"),
).exports;

/** Finds `doorward/…` in the built package, by its exports. */
export function builtPackage(external: boolean): Plugin {
  return {
    name: "doorward",
    setup: (builder) =>
      builder.onResolve({ filter: /^doorward/ }, ({ path }) => ({
        path: join(ROOT, EXPORTS[path.replace("doorward", ".")]?.default ?? path),
        external,
        sideEffects: false,
      })),
  };
}

export const program = (name: string): string => join(BENCH, "dist", `${name}.js`);

/** Only strips the types: no loader runs beside what is measured, and both libraries load as published. */
export async function buildPrograms(): Promise<void> {
  await build({
    entryPoints: [join(BENCH, "programs/*.ts")],
    outdir: join(BENCH, "dist"),
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    external: ["bun:sqlite"],
    plugins: [builtPackage(true)],
  });
}
