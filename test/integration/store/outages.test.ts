import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { inspect } from "node:util";
import { mysql } from "doorward/mysql";
import { postgres } from "doorward/postgres";
import { sqlite } from "doorward/sqlite";
import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import type { Store } from "../../../src/store/store.ts";
import { aSession, aUser, hashOf } from "../../../src/testing/store-contract-samples.ts";
import { freshDatabaseUrl, startServer, type TestServer } from "../../support/servers.ts";

const options = { poolSize: 1, queryTimeoutMs: 1000 };
const unavailable = { code: "store_unavailable" };
const eventually = { timeout: 30_000 };
const servers = {} as Record<"postgres" | "mariadb", TestServer>;

beforeAll(async () => {
  [servers.postgres, servers.mariadb] = await Promise.all([startServer("postgres"), startServer("mariadb")]);
});
afterAll(() => Promise.all(Object.values(servers).map((server) => server.stop())));

function onNodePostgres(url: string): Store {
  const pool = new pg.Pool({ connectionString: url, max: 1 }).on("error", () => {});
  return { ...postgres(drizzle(pool), options), close: () => pool.end() };
}

describe.each([
  ["postgres.js", "postgres", (url: string) => postgres(url, options)],
  ["node-postgres", "postgres", onNodePostgres],
  ["mysql2", "mariadb", (url: string) => mysql(url, options)],
] as const)("%s, with one connection", (_, kind, create) => {
  async function migrated() {
    const store = create(await freshDatabaseUrl(kind, servers[kind].url));
    onTestFinished(() => store.close());
    await expect.poll(() => store.migrate(), eventually).toBeUndefined();
    await store.createUser(aUser("ada"));
    return store;
  }

  test("a server that hangs fails reads and transactions, which do not run once it is back", async () => {
    const store = await migrated();
    await servers[kind].pause();
    const outcomes = await Promise.allSettled([
      store.deleteUser("ada"),
      store.countUsers(),
      store.deleteUser("ada"),
    ]);
    await servers[kind].resume();
    expect(outcomes).toMatchObject(outcomes.map(() => ({ reason: unavailable })));
    await expect.poll(() => store.addGrant("ada", "role:a"), eventually).toBe(true);
  });

  test("a server that is killed during a transaction loses no acknowledged write, and service resumes", async () => {
    const store = await migrated();
    await servers[kind].pause();
    const interrupted = store.deleteUser("ada").catch((error) => error);
    await servers[kind].kill();
    expect(await interrupted).toMatchObject(unavailable);
    await expect(store.countUsers()).rejects.toMatchObject(unavailable);
    await servers[kind].restart();
    await expect.poll(() => store.getUserById("ada"), eventually).toEqual(aUser("ada"));
  });

  test("a refused statement tells no value", async () => {
    const store = await migrated();
    await store.createSession(aSession(1));
    const error = await store.createSession(aSession(1)).catch((thrown) => thrown);
    expect(error.cause.message).toMatch(/duplicate/i);
    expect(inspect(error, { depth: 9 })).not.toContain(hashOf(1).slice(0, 20));
  });

  test("a wrong account in the URL says what to check, without the password", async () => {
    const store = create(servers[kind].url.replace(/\/\/\w+@/, "//nobody:hunter2@"));
    onTestFinished(() => store.close());
    const error = await store.migrate().catch((thrown) => thrown);
    expect(error.cause.message).toMatch(/Check .* URL/);
    expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
  });
});

test("a libSQL server is sent the token, and its refusal does not repeat it", async () => {
  const seen: unknown[] = [];
  const server = createServer((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(401, { connection: "close" }).end();
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const store = sqlite(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, {
    authToken: "hunter2",
  });
  const error = await store.migrate().catch((thrown) => thrown);
  await store.close();
  expect(error).toMatchObject(unavailable);
  expect(inspect(error, { depth: 9 })).not.toContain("hunter2");
  expect(seen).toContain("Bearer hunter2");
});
