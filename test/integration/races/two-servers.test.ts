import { join } from "node:path";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import type { Client } from "../../support/client.ts";
import { freshDatabaseUrl } from "../../support/servers.ts";
import { borrowD1 } from "../../support/servers-d1.ts";
import { type App, useApps } from "../faults/app.ts";
import type { Settings } from "../faults/app-process.ts";
import { newEmail, register, statusesOf } from "../faults/people.ts";
import { accountRaces } from "./account-races.ts";
import { raceAt } from "./racing.ts";
import { sessionRaces } from "./session-races.ts";
import { tokenRaces } from "./token-races.ts";

// Trying every order takes hundreds of requests, which is slow on a busy machine.
vi.setConfig({ testTimeout: 300_000 });

const { startShared, newFolder } = useApps();

/** Two server processes on one empty database. Neither may meet an error in any test. */
function useTwoServers(settings: () => Promise<Settings>) {
  let apps: App[] = [];
  beforeAll(async () => {
    const shared = await settings();
    apps = await Promise.all([startShared(shared), startShared(shared)]);
    return () => Promise.all(apps.map((app) => app.kill()));
  });
  afterEach(async () => {
    expect(await Promise.all(apps.map((app) => app.ask("errors")))).toEqual([[], []]);
  });
  return () => apps;
}

describe.each<[string, () => Promise<string>]>([
  ["SQLite", async () => join(newFolder(), "auth.db")],
  ["Postgres", () => freshDatabaseUrl("postgres")],
  ["MariaDB", () => freshDatabaseUrl("mariadb")],
  ["D1", async () => `d1:${(await borrowD1()).name}`],
])("on %s", (_, newDatabase) => {
  const apps = useTwoServers(async () => ({ database: await newDatabase() }));

  // This comes first, while the database is empty.
  test("both servers migrate at once, and serve the requests that made them", async () => {
    const racers = apps().map((app) => ({
      app,
      client: app.client(),
      act: (client: Client) => register(client, newEmail()),
    }));
    expect(statusesOf(await raceAt("migrate", racers))).toEqual([201, 201]);
    for (const app of apps()) expect(await app.store("countUsers")).toBe(2);
  });

  accountRaces(apps);
  tokenRaces(apps);
  sessionRaces(apps, "the store");
});

describe("with sessions in files", () => {
  const folders = async () => ({ database: join(newFolder(), "auth.db"), sessionFolder: newFolder() });
  sessionRaces(useTwoServers(folders), "files");
});
