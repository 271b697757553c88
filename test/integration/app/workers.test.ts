import { builtinModules, createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { EMAIL, PASSWORD, SECRET } from "../../support/app.ts";
import { Client } from "../../support/client.ts";
import { freshDatabaseUrl } from "../../support/servers.ts";

const tool = createRequire(new URL("../../runtimes/package.json", import.meta.url));

async function bundle(contents: string, options: object = {}): Promise<string> {
  const resolveDir = fileURLToPath(new URL(".", import.meta.url));
  const settings = { stdin: { contents, resolveDir }, bundle: true, format: "esm", write: false, ...options };
  return (await tool("esbuild").build(settings)).outputFiles[0].text;
}

test("all of doorward/routing bundles without a runtime's own modules, and an unused part is left out", async () => {
  expect(await bundle('export * from "../../../src/routing/index.ts"')).not.toMatch(/(from|import)\W+node:/);
  expect(await bundle('export { urlFor } from "../../../src/routing/index.ts"')).not.toMatch(
    /valibot|image\/png/,
  );
});

test("a Worker reaches Postgres through a Hyperdrive binding, with a store for each request", async () => {
  const contents = await bundle(
    `import { env } from "cloudflare:workers";
    import { cloudflare } from "../../../adapters/cloudflare.ts";
    import { createAuth } from "../../../src/index.ts";
    import { postgres } from "../../../src/store/postgres/index.ts";
    const auth = createAuth({
      store: () => postgres(env.HYPERDRIVE.connectionString, { poolSize: 1 }),
      secret: ${JSON.stringify(SECRET)},
      baseUrl: "http://localhost",
      runtime: cloudflare(),
      password: { bcryptCost: 4 },
    });
    export default { fetch: auth.handler };`,
    { conditions: ["workerd"], external: ["cloudflare:*", "node:*", ...builtinModules] },
  );
  const database = new URL(await freshDatabaseUrl("postgres"));
  // The binding demands one, though the throwaway server does not.
  database.password ||= "unused";
  const worker = new (tool("miniflare").Miniflare)({
    modules: [{ type: "ESModule", path: "worker.js", contents }],
    compatibilityDate: "2026-04-01",
    compatibilityFlags: ["nodejs_compat"],
    hyperdrives: { HYPERDRIVE: database.href },
    cf: false,
    host: "127.0.0.1",
  });
  onTestFinished(() => worker.dispose());

  const ada = new Client(fetch, (await worker.ready).href);
  expect((await ada.api("/register", { email: EMAIL, password: PASSWORD })).status).toBe(201);
  await ada.api("/login", { email: EMAIL, password: PASSWORD });
  const answers = await Promise.all([1, 2, 3].map(() => ada.api("GET /me")));
  expect(answers.map(({ body }) => body.user.email)).toEqual([EMAIL, EMAIL, EMAIL]);
});
