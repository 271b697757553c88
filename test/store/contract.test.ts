import { createClient } from "@libsql/client";
import { sqlite } from "doorward/sqlite";
import { storeContract } from "doorward/testing";
import { drizzle } from "drizzle-orm/libsql";
import { describe, onTestFinished, test } from "vitest";
import { openTestStore } from "../support/stores.ts";

describe("a SQLite file", () => storeContract(test, () => openTestStore("sqlite")));

describe("SQLite in memory", () => storeContract(test, () => sqlite(":memory:")));

describe("the app's own libSQL client", () =>
  storeContract(test, () => {
    const client = createClient({ url: ":memory:" });
    onTestFinished(() => client.close());
    return sqlite(drizzle(client));
  }));
