import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { sqlite } from "doorward/sqlite";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  appsOnOneStore,
  COOKIE,
  login,
  NEW_PASSWORD,
  OTHER,
  outcome,
  reset,
  resetToken,
  signal,
  WRONG,
} from "../accounts/setup.ts";
import { EMAIL, PASSWORD, SECRET, type TestApp, testApp } from "../support/app.ts";

const open = appsOnOneStore();

/** Takes an account through every core flow. Returns all answers' bodies and all session tokens. */
async function liveALife(app: TestApp) {
  const client = app.client();
  const [bodies, tokens] = [[] as string[], [] as string[]];
  const call = async (route: string, fields?: object) => {
    const answer = await client.api(route, fields);
    bodies.push(answer.text);
    if (client.cookies.has(COOKIE)) tokens.push(client.cookies.get(COOKIE)!);
    return answer.body;
  };
  await call("/register", { email: EMAIL, password: PASSWORD });
  await call("/verify-email", { token: app.mailbox.lastTo(EMAIL).token });
  await call("/login", { email: EMAIL, password: WRONG });
  await call("/login", { email: PASSWORD, password: [PASSWORD] });
  await call("/login", { email: EMAIL, password: PASSWORD });
  await call("PATCH /me", { name: "Ada" });
  await call("/reauthenticate", { password: WRONG });
  await call("/reauthenticate", { password: PASSWORD });
  await call("/change-password", { current_password: PASSWORD, new_password: WRONG });
  await call("/change-email", { new_email: OTHER });
  await call("/verify-email", { token: app.mailbox.lastTo(OTHER).token });
  await call("/logout");
  bodies.push((await reset(app, await resetToken(app, OTHER))).text);
  const { session } = await call("/login", { email: OTHER, password: NEW_PASSWORD });
  await call("GET /sessions");
  await call(`DELETE /sessions/${session.id}`);
  await call("/login", { email: OTHER, password: NEW_PASSWORD });
  await call("DELETE /me");
  return { bodies, tokens };
}

test("each step of an account's life emits its event", async () => {
  const app = await open();
  await liveALife(app);
  expect(app.eventTypes()).toEqual([
    "user.registered",
    "email.verified",
    "login.failed",
    "login.succeeded",
    "user.updated",
    "reauthentication.failed",
    "reauthentication.succeeded",
    "password.changed",
    "email.change_requested",
    "email.changed",
    "logout",
    "password.reset_requested",
    "password.reset",
    "login.succeeded",
    "session.revoked",
    "login.succeeded",
    "user.deleted",
  ]);
  expect(new Set(app.events.map(({ userId }) => userId)).size).toBe(1);
});

test("no password, token, hash or secret reaches an answer, event or error, and no token the database", async () => {
  const folder = mkdtempSync(join(tmpdir(), "doorward-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const app = await testApp({ store: sqlite(join(folder, "auth.db")) });
  const { bodies, tokens } = await liveALife(app);
  const links = app.mailbox.messages.flatMap(({ token }) => token ?? []);
  expect([new Set(tokens).size, links.length]).toEqual([5, 3]);

  const shown = inspect([bodies, app.events, app.errors], { depth: null, maxStringLength: null });
  const stored = readdirSync(folder)
    .map((name) => readFileSync(join(folder, name), "latin1"))
    .join();
  expect(stored).toContain(EMAIL);
  for (const secret of [PASSWORD, WRONG, NEW_PASSWORD, SECRET, ...tokens, ...links]) {
    expect([shown.includes(secret), stored.includes(secret)], secret).toEqual([false, false]);
  }
  expect(shown).not.toMatch(/\$2[aby]\$|[\da-f]{64}/);
});

test("an event says who, when and from where, and leaves out an address that has no account", async () => {
  const app = await open();
  const { id } = await app.addUser();
  const client = app.client();
  client.headers["user-agent"] = `a\tb${"c".repeat(600)}`;
  await login(client, WRONG, OTHER);
  await login(client);
  const common = {
    at: new Date(app.clock.now()),
    ipAddress: "203.0.113.7",
    userAgent: `a b${"c".repeat(509)}`,
  };
  const detail = { method: "password", guard: "web" };
  expect(app.events.slice(1)).toEqual([
    {
      ...common,
      type: "login.failed",
      outcome: "failure",
      actorId: null,
      userId: null,
      email: null,
      detail: { ...detail, reason: "invalid_credentials" },
    },
    {
      ...common,
      type: "login.succeeded",
      outcome: "success",
      actorId: id,
      userId: id,
      email: EMAIL,
      detail: { ...detail, second_factor: null },
    },
  ]);
});

test("a listener hears its own type until it is stopped", async () => {
  const app = await open();
  const heard: string[] = [];
  const stop = app.auth.on("login.succeeded", ({ type }) => heard.push(type));
  await app.signedIn();
  stop();
  await app.signedIn();
  expect(heard).toEqual(["login.succeeded"]);
});

test("a slow or failing listener changes no answer, and its failure reaches onError", async () => {
  const app = await open();
  const [slow, failure] = [signal(), new Error("listener")];
  app.auth.on("login.failed", () => {
    throw failure;
  });
  app.auth.on("login.failed", () => slow.fired);
  const impatient = app.client().copy((request) => app.fetch(request));
  expect([outcome(await login(impatient)), app.errors]).toEqual(["401 invalid_credentials", [failure]]);
  slow.fire();
});

test.each([undefined, () => Promise.reject(new Error("onError is broken too"))])(
  "with onError as %s, a fault still reaches the console",
  async (onError) => {
    const printed = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => printed.mockRestore());
    const app = await open({ onError });
    app.tap.failing = ["*"];
    expect(outcome(await login(app.client()))).toBe("503 store_unavailable");
    expect(printed.mock.calls.map(([error]) => error.code)).toEqual(["store_unavailable"]);
  },
);
