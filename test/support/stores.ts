import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Store } from "../../src/store/store.ts";
import { freshDatabaseUrl, serverUrl } from "./servers.ts";
import { runSql } from "./servers-clients.ts";
import { borrowD1 } from "./servers-d1.ts";

interface Opened {
  store: Store;
  discard(): unknown;
}

const KINDS: Record<string, () => Promise<Opened>> = {
  async sqlite() {
    const { sqlite } = await import("doorward/sqlite");
    const folder = mkdtempSync(join(tmpdir(), "doorward-"));
    return {
      store: sqlite(join(folder, "auth.db")),
      discard: () => rmSync(folder, { recursive: true, force: true }),
    };
  },

  // A schema is made much faster than a database.
  async postgres() {
    const { postgres } = await import("doorward/postgres");
    const name = `doorward_${randomBytes(8).toString("hex")}`;
    const server = serverUrl("postgres");
    await runSql(server, `create schema ${name}`);
    const url = new URL(server);
    url.searchParams.set("search_path", name);
    return {
      store: postgres(url.href, { poolSize: 5 }),
      discard: () => runSql(server, `drop schema ${name} cascade`),
    };
  },

  async mariadb() {
    const { mysql } = await import("doorward/mysql");
    const url = await freshDatabaseUrl("mariadb");
    const discard = () => runSql(url, `drop database ${new URL(url).pathname.slice(1)}`);
    return { store: mysql(url, { poolSize: 5 }), discard };
  },

  async d1() {
    const { d1 } = await import("doorward/d1");
    const { binding, giveBack } = await borrowD1();
    return { store: d1(binding), discard: giveBack };
  },
};

/** A fresh, empty, migrated store. Closing it throws its database away. */
export async function openTestStore(kind = process.env.DOORWARD_TEST_STORE ?? "sqlite"): Promise<Store> {
  const open = KINDS[kind];
  if (!open) throw new Error(`DOORWARD_TEST_STORE must be one of ${Object.keys(KINDS).join(", ")}.`);
  const { store, discard } = await open();
  await store.migrate();
  let closing: Promise<unknown> | undefined;
  return {
    ...store,
    async close() {
      closing ??= store.close().then(discard);
      await closing;
    },
  };
}
