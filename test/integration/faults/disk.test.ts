import { execFile } from "node:child_process";
import { chmodSync, chownSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import Sqlite from "libsql";
import { expect, onTestFinished, test } from "vitest";
import { type App, useApps } from "./app.ts";
import { FLOWS } from "./flows.ts";
import { expectStatus, isSignedIn, login, newEmail, passwordWorks, register, times } from "./people.ts";
import { expectService, expectUnavailable, resident, startTraffic, TIMEOUT_MS } from "./traffic.ts";

const apps = useApps();
const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;

const newDatabase = () => join(apps.newFolder(), "auth.db");

/** No write may pass this offset in any file: to the process, the disk is full from there on. */
const limitFiles = (app: App, bytes: number | "unlimited") =>
  promisify(execFile)("prlimit", [`--pid=${app.pid}`, `--fsize=${bytes}:`]);

function setWritable(folder: string, isWritable: boolean) {
  for (const name of ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })]) {
    const path = join(folder, name);
    chmodSync(path, (statSync(path).isDirectory() ? 0o500 : 0o400) | (isWritable ? 0o200 : 0));
  }
}

/** A folder for a server that is not root, and so is bound by its permissions. */
function ownedFolder() {
  const folder = apps.newFolder();
  chmodSync(dirname(folder), 0o755);
  if (isRoot) chownSync(folder, NOBODY, NOBODY);
  onTestFinished(() => setWritable(folder, true));
  return folder;
}

const giveUpRoot = (app: App) => isRoot && app.ask("becomeUser", NOBODY);

test.each(["the database", "files"])(
  "killing the app during writes to SQLite loses none that it acknowledged (sessions in %s)",
  async (keptIn) => {
    const sessions = keptIn === "files" && { sessionFolder: apps.newFolder() };
    const app = await apps.start({ database: newDatabase(), ...sessions });
    const traffic = startTraffic(app);
    await traffic.flowing();
    await Promise.all([app.kill(), traffic.stop()]);
    await app.start();
    await traffic.expectNothingLost();
  },
);

test("while another process locks SQLite, sessions work and writes end in a 503", async () => {
  const database = newDatabase();
  const app = await apps.start({ database, timeoutMs: TIMEOUT_MS });
  const { email, client } = await resident(app);
  const reset = await FLOWS.reset.prepare(app);
  const other = new Sqlite(database, { timeout: 30_000 });
  onTestFinished(() => void other.close());
  other.exec("begin immediate");

  // The session is due for renewal, which cannot be written either.
  await app.ask("state", { skippedMs: 6 * 60_000 });
  const writes = [
    ...times(8, () => login(app.client(), email)),
    client.api("/logout"),
    reset.act(reset.client),
  ];
  expect(await isSignedIn(client)).toBe(true);
  for (const answer of await Promise.all(writes)) expectUnavailable(answer);

  const waiting = app.trap(reset.client, { effect: "hold", at: "countHit" }, reset.act);
  await waiting.sprung;
  await waiting.release();
  other.exec("rollback");
  await expectStatus(waiting.answer);
  await expectService(app, client);
  expect(await passwordWorks(app, email)).toBe(true);
});

test("a disk that fills up under SQLite loses nothing, and writes resume when there is room", async () => {
  const database = newDatabase();
  const app = await apps.start({ database });
  const { email, client } = await resident(app);
  const reset = await FLOWS.reset.prepare(app);
  const traffic = startTraffic(app);
  await traffic.flowing();
  // Half way through a page of the log, so that one write is torn.
  await limitFiles(app, statSync(`${database}-wal`).size + 2000);
  await traffic.refused();
  await limitFiles(app, 0);
  await traffic.stop();

  for (const answer of [await login(app.client(), email), await reset.act(reset.client)])
    expectUnavailable(answer);
  expect(await isSignedIn(client)).toBe(true);
  await limitFiles(app, "unlimited");
  await expectStatus(reset.act(reset.client));
  await expectService(app, client);

  // Only a new process shows what has really reached the file.
  await app.kill();
  await app.start();
  await traffic.expectNothingLost();
  expect(await reset.isDone!()).toBe(true);
});

test("a read-only SQLite file refuses writes, and takes them again once it may", async () => {
  const folder = ownedFolder();
  const app = await apps.start({ database: join(folder, "auth.db") });
  await giveUpRoot(app);
  const { email, client } = await resident(app);
  // Permissions do not touch a file that is open already.
  await app.kill();
  setWritable(folder, false);
  await giveUpRoot(await app.start());

  expect(await isSignedIn(client)).toBe(true);
  expectUnavailable(await login(app.client(), email));
  expectUnavailable(await register(app.client(), newEmail()));
  expect(await isSignedIn(client)).toBe(true);
  setWritable(folder, true);
  await expectService(app, client);
});

test.each(["full", "read-only"])("a %s disk under file sessions signs nobody in or out", async (fault) => {
  const sessionFolder = ownedFolder();
  const app = await apps.start({ database: ":memory:", sessionFolder });
  if (fault === "read-only") await giveUpRoot(app);
  const { email, client } = await resident(app);
  const change = await FLOWS["change of password"].prepare(app);
  const setFault = (isOn: boolean) =>
    fault === "full" ? limitFiles(app, isOn ? 0 : "unlimited") : setWritable(sessionFolder, !isOn);

  await setFault(true);
  await app.ask("state", { skippedMs: 6 * 60_000 });
  expectUnavailable(await login(app.client(), email));
  expectUnavailable(await client.api("/refresh"));
  expectUnavailable(await change.act(change.client));
  expect([await isSignedIn(client), await isSignedIn(change.client)]).toEqual([true, true]);
  await setFault(false);
  await expectStatus(change.act(change.client));
  await expectService(app, client);
});
