import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { bundleWorker, MAX_GZIPPED_BYTES, workerSource } from "./worker.ts";

const FEATURES = readdirSync(new URL("../../src/features", import.meta.url)).filter(
  (name) => !name.includes("."),
);
const OPTIONAL =
  /src\/(features|hono|routing|client|testing|cli)\/|store\/(postgres|mysql)\/|\/(hono|oauth4webapi|otpauth|uqr|@simplewebauthn|@noble\/ciphers|libsql)\//;

const plain = await bundleWorker(workerSource());

test("a minified Worker on D1, with the common-password list, gzips to at most 88 KB", () => {
  expect(plain.files).toContain("src/passwords/common-list.ts");
  expect(plain.gzippedBytes).toBeLessThanOrEqual(MAX_GZIPPED_BYTES);
});

test("it holds no feature, no other database and none of their libraries", () => {
  expect(plain.files.filter((path) => OPTIONAL.test(path))).toEqual([]);
});

test("features that are imported but not used add nothing", async () => {
  const imports = FEATURES.map((name, index) => `import * as f${index} from "doorward/${name}";`).join("\n");
  const { files, code } = await bundleWorker(workerSource(imports));
  expect(FEATURES).toContain("passkeys");
  expect(files.toSorted()).toEqual(plain.files.toSorted());
  expect(code.length).toBe(plain.code.length);
});

test("a feature that is used brings no other's library", async () => {
  const { files } = await bundleWorker(
    workerSource('import { totp } from "doorward/totp";', "features: [totp()]"),
  );
  expect(files.join()).toContain("otpauth");
  expect(files.filter((path) => /oauth|passkeys|simplewebauthn|features\/admin/.test(path))).toEqual([]);
});
