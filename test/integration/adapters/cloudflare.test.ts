import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { WRONG } from "../../passwords/setup.ts";
import { asker, hashSuite } from "./hash-suite.ts";

const tool = createRequire(new URL("../../runtimes/package.json", import.meta.url));
let worker: { ready: Promise<URL>; dispose(): Promise<void> };
let url: string;

beforeAll(async () => {
  const { outputFiles } = await tool("esbuild").build({
    entryPoints: [fileURLToPath(new URL("worker.ts", import.meta.url))],
    bundle: true,
    format: "esm",
    write: false,
  });
  const { Miniflare } = tool("miniflare");
  worker = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: outputFiles[0].text }],
    compatibilityDate: "2026-04-01",
    cf: false,
  });
  url = (await worker.ready).href;
});
afterAll(() => worker.dispose());

hashSuite(() => url);

test("the client address is the one that Cloudflare gives", async () => {
  expect(await (await fetch(url)).text()).toBe("127.0.0.1");
});

test("background work outlives the response", async () => {
  expect(await (await fetch(`${url}start`)).text()).toBe("not done");
  await vi.waitFor(async () => expect(await (await fetch(`${url}state`)).text()).toBe("done"), 10_000);
});

test("a hash that needs more memory than an isolate has is refused, even for the right password", async () => {
  const { argon2id } = await import("hash-wasm");
  const costs = { memorySize: 131_072, iterations: 1, parallelism: 1, hashLength: 32 };
  const hash = await argon2id({ password: "right", salt: "saltsalt", ...costs, outputType: "encoded" });
  expect(await asker(() => url)({ password: "right", hash })).toEqual(WRONG);
});
