import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { freshDatabaseUrl } from "../../support/servers.ts";

const tool = createRequire(new URL("../../runtimes/package.json", import.meta.url));

async function bundle(contents: string, options: object = {}): Promise<string> {
  const { outputFiles } = await tool("esbuild").build({
    stdin: { contents, resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
    bundle: true,
    format: "esm",
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}

test("the D1 entry bundles with no other database's code", async () => {
  const code = await bundle('export { d1 } from "../../../src/store/d1/index.ts"');
  expect(code).toContain("auth_users");
  expect(code).not.toMatch(/pg_advisory|varbinary|libsql|node:/);
});

test("the contract passes inside workerd, on a D1 binding through the app's Drizzle", async () => {
  const code = await bundle(`
    import { drizzle } from "drizzle-orm/d1";
    import { d1, schema } from "../../../src/store/d1/index.ts";
    import { storeContract } from "../../../src/testing/store-contract.ts";
    export default {
      async fetch(request, env) {
        const db = drizzle(env.DB);
        const tests = [];
        const outcomes = [];
        storeContract((name, run) => tests.push([name, run]), () => d1(db));
        for (const [name, run] of tests) {
          outcomes.push(await run().then(() => "passed", (error) => name + ": " + error.message));
          await db.batch(Object.values(schema).filter((t) => t !== schema.migrations).map((t) => db.delete(t)));
        }
        return Response.json(outcomes);
      },
    };`);
  const worker = new (tool("miniflare").Miniflare)({
    modules: [{ type: "ESModule", path: "worker.js", contents: code }],
    compatibilityDate: "2026-04-01",
    d1Databases: ["DB"],
    cf: false,
    host: "127.0.0.1",
  });
  onTestFinished(() => worker.dispose());
  const outcomes = await (await fetch(await worker.ready)).json();
  expect(new Set(outcomes)).toEqual(new Set(["passed"]));
});

test("without the optional drivers, node-postgres works and a URL says what to install", async () => {
  const folder = mkdtempSync(join(tmpdir(), "doorward-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const url = await freshDatabaseUrl("postgres");
  const code = await bundle(
    `import { drizzle } from "drizzle-orm/node-postgres";
    import { mysql } from "../../../src/store/mysql/index.ts";
    import { postgres } from "../../../src/store/postgres/index.ts";
    const db = drizzle(${JSON.stringify(url)});
    for (const store of [postgres(db), postgres(${JSON.stringify(url)}), mysql("mysql://u@127.0.0.1/app")]) {
      console.log(await store.migrate().then(() => "migrated", (error) => error.message));
    }
    await db.$client.end();`,
    {
      platform: "node",
      external: ["postgres", "mysql2"],
      banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
    },
  );
  writeFileSync(join(folder, "app.mjs"), code);
  const printed = execFileSync(process.execPath, ["app.mjs"], { cwd: folder, encoding: "utf8" });
  expect(printed).toMatch(/^migrated\n.*npm install postgres.*\n.*npm install mysql2/);
});
