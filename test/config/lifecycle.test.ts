import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createAuth } from "doorward";
import { sqlite } from "doorward/sqlite";
import { settled } from "doorward/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { appsOnOneStore, login, outcome, signal, tapStore, times, whoIs } from "../accounts/setup.ts";
import { EMAIL, HOUR, SECRET, testApp } from "../support/app.ts";
import { BASE_URL } from "../support/client.ts";

const open = appsOnOneStore();
const count = (calls: string[], name: string) => calls.filter((call) => call === name).length;

function newFile() {
  const folder = mkdtempSync(join(tmpdir(), "doorward-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, "auth.db");
}

test("tables are made on first use, and the account and its session survive a restart", async () => {
  const file = newFile();
  const first = await testApp({ store: sqlite(file) });
  const client = await first.signedIn();
  await first.auth.close();
  const second = await testApp({ store: sqlite(file) });
  expect(await whoIs(client.copy((request) => second.fetch(request)))).toBe(EMAIL);
});

test("parallel first requests migrate once, and a failed migration is tried again", async () => {
  const app = await open();
  app.tap.failing = ["migrate"];
  expect([outcome(await login(app.client())), app.tap.calls.splice(0)]).toEqual([
    "503 store_unavailable",
    ["migrate"],
  ]);
  app.tap.failing = [];
  await times(4, () => login(app.client()));
  expect([outcome(await login(app.client())), count(app.tap.calls, "migrate")]).toEqual([
    "401 invalid_credentials",
    1,
  ]);
});

test("with autoMigrate off, nothing is served until migrate() has run", async () => {
  const app = await testApp({ store: sqlite(newFile()), autoMigrate: false });
  expect((await login(app.client())).status).toBeGreaterThanOrEqual(500);
  const [error] = app.errors as Error[];
  expect(`${error} ${error!.cause}`).toMatch(/migrate/);
  await app.auth.migrate();
  expect(await whoIs(await app.signedIn())).toBe(EMAIL);
});

test("clean-up runs hourly on the runtime's timer, features' too, until close()", async () => {
  const timers = new Map<() => void, number>();
  const repeat = (task: () => void, intervalMs: number) => {
    timers.set(task, intervalMs);
    return () => void timers.delete(task);
  };
  const cleanup = vi.fn(async () => {});
  const app = await open({ runtime: { repeat }, features: [{ name: "own", cleanup }] });
  await app.signedIn();
  expect([...timers.values()]).toEqual([HOUR]);
  for (const failing of [[], ["deleteExpired"]]) {
    app.tap.failing = failing;
    for (const task of timers.keys()) task();
    await settled(app.auth);
  }
  expect([count(app.tap.calls, "deleteExpired"), cleanup.mock.calls.length, app.errors.length]).toEqual([
    2, 1, 1,
  ]);
  await app.auth.close();
  expect(timers.size).toBe(0);
});

test("without a timer, clean-up rides on one state-changing request an hour", async () => {
  const app = await open();
  const client = await app.signedIn();
  app.clock.advance(HOUR);
  await client.api("GET /me");
  expect(count(app.tap.calls, "deleteExpired")).toBe(0);
  await times(3, () => client.api("/refresh"));
  expect(count(app.tap.calls, "deleteExpired")).toBe(1);
});

test("close() waits for mail in flight, then closes every part once", async () => {
  const [sending, sent] = [signal(), signal()];
  const closed: string[] = [];
  const send = () => {
    sending.fire();
    return sent.fired;
  };
  const mailer = { send, close: () => closed.push("mailer") };
  const app = await open({ mail: { mailer }, runtime: { close: async () => void closed.push("runtime") } });
  await app.addUser({ emailVerified: false });
  await sending.fired;
  const closing = Promise.all([app.auth.close(), app.auth.close()]);
  await new Promise(setImmediate);
  expect([closed, count(app.tap.calls, "close")]).toEqual([[], 0]);
  sent.fire();
  await closing;
  expect([closed, count(app.tap.calls, "close")]).toEqual([["mailer", "runtime"], 1]);
});

test("a part that fails to close leaves no other open", async () => {
  const tap = tapStore(sqlite(":memory:"));
  const runtime = { close: vi.fn(async () => {}) };
  const mailer = { send() {}, close: () => expect.unreachable("stuck") };
  const auth = createAuth({ store: tap.store, secret: SECRET, baseUrl: BASE_URL, mail: { mailer }, runtime });
  await expect(auth.close()).rejects.toThrow("stuck");
  expect([tap.calls, runtime.close.mock.calls.length]).toEqual([["close"], 1]);
});

test("close() gives up on background work after 10 seconds", async () => {
  const app = await open();
  app.auth.on("user.registered", () => new Promise(() => {}));
  await app.addUser();
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const closing = app.auth.close();
  await vi.advanceTimersByTimeAsync(9_999);
  expect(app.tap.calls).not.toContain("close");
  await vi.advanceTimersByTimeAsync(1);
  await closing;
  expect(app.tap.calls).toContain("close");
});

test("a store function makes one store for each request that needs it, and closes it after the background work", async () => {
  const taps: ReturnType<typeof tapStore>[] = [];
  const kept: [Promise<void>, unknown][] = [];
  const shared = sqlite(newFile());
  onTestFinished(() => shared.close());
  const app = await testApp({
    store: () => taps[taps.push(tapStore(shared)) - 1]!.store,
    runtime: { waitUntil: (work, [platform]) => kept.push([work, platform]) },
  });
  await app.addUser();
  const client = app.client();
  expect([await whoIs(client), taps.length]).toEqual([null, 1]);
  await login(client);
  taps.length = 0;
  expect(await times(2, () => whoIs(client))).toEqual([EMAIL, EMAIL]);
  expect(taps.splice(0).map(({ calls }) => calls)).toEqual(Array(2).fill(["findSessions", "close"]));

  kept.length = 0;
  const body = JSON.stringify({ email: EMAIL });
  await app.fetch(
    new Request("http://localhost/api/auth/forgot-password", { method: "POST", body }),
    "platform",
  );
  await Promise.all(kept.map(([work]) => work));
  expect(new Set(kept.map(([, platform]) => platform))).toEqual(new Set(["platform"]));
  expect(taps.map(({ calls }) => calls)).toEqual([["getUserByEmail", "countHit", "createTokens", "close"]]);
  expect(app.mailbox.messages).toHaveLength(1);
});
