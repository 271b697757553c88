import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sqlite } from "doorward/sqlite";
import type { Store } from "../../src/store/store.ts";

/** A fresh, empty, migrated store. Closing it throws its database away. */
export async function openTestStore(): Promise<Store> {
  const folder = mkdtempSync(join(tmpdir(), "doorward-"));
  const store = sqlite(join(folder, "auth.db"));
  await store.migrate();
  return {
    ...store,
    async close() {
      await store.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
