import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));

test("the client bundles to under 3 KB gzipped, from its own files alone", async () => {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: ["src/client/index.ts"],
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith("src/client/"))).toEqual([]);
  expect(gzipSync(outputFiles[0]!.contents).length).toBeLessThan(3000);
});

test("the client's types take right calls and refuse wrong ones", () => {
  const args = ["node_modules/typescript/bin/tsc", "-p", "test/client/tsconfig.usage.json"];
  const { stdout, status } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
}, 180_000);
