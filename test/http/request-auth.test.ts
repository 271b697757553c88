import type { AuthOptions, RequestAuth } from "doorward";
import { expect, test } from "vitest";
import { appsOnOneStore, COOKIE, cookieLine, login, OTHER, outcome, WRONG } from "../accounts/setup.ts";
import { DAY, EMAIL, MINUTE, PASSWORD } from "../support/app.ts";
import type { Client } from "../support/client.ts";

const open = appsOnOneStore();
const credentials = { email: EMAIL, password: PASSWORD };

/** `run` makes one request whose handler does this work; `value` gives what the work returned. */
async function scriptedApp(options: Partial<AuthOptions> = {}) {
  const app = await open(options);
  const run = (client: Client, work: (auth: RequestAuth) => unknown) => {
    app.fetch = app.auth.wrap(async ({ auth }) => Response.json((await work(auth as RequestAuth)) ?? null));
    return client.post("/own");
  };
  const value = async (...input: Parameters<typeof run>) => (await run(...input)).body;
  return Object.assign(app, {
    run,
    value,
    who: (client: Client) => value(client, (auth) => auth.user?.email),
  });
}

test("a guest has no user, session or permission, and gets no cookie for looking", async () => {
  const app = await scriptedApp();
  const client = app.client();
  const look = (auth: RequestAuth) => [
    auth.user,
    auth.session,
    auth.check(),
    auth.can("x"),
    auth.data.get("x"),
    auth.flash.get("x"),
  ];
  expect(await app.value(client, look)).toEqual([null, null, false, false, null, null]);
  expect(await app.value(client, (auth) => auth.regenerate())).toBeNull();
  await app.run(client, (auth) => auth.data.forget("x"));
  expect([client.cookies.size, app.tap.calls]).toEqual([0, []]);
});

test("attempt signs in within the request, and is false for anything but the right credentials", async () => {
  const app = await scriptedApp();
  const user = await app.addUser();
  const client = app.client();
  for (const wrong of [
    { password: WRONG },
    { email: "no address" },
    { password: null },
    { email: [EMAIL] },
  ]) {
    expect(await app.value(client, (auth) => auth.attempt({ ...credentials, ...(wrong as object) }))).toBe(
      false,
    );
  }
  const answer = await app.run(client, async (auth) => {
    expect([await auth.attempt(credentials, { remember: true }), auth.check(), auth.can("x")]).toEqual([
      true,
      true,
      false,
    ]);
    const now = new Date(app.clock.now());
    expect(auth.user).toEqual({ ...user, lastLoginAt: now });
    expect(auth.session).toMatchObject({
      rememberMe: true,
      authenticatedAt: now,
      expiresAt: new Date(+now + 30 * DAY),
    });
  });
  expect([cookieLine(answer), await app.who(client)]).toEqual([
    expect.stringContaining("Max-Age=2592000"),
    EMAIL,
  ]);
});

test("login takes the user as they are stored now, under the same rules as any sign-in", async () => {
  const app = await scriptedApp({ requireVerification: true });
  const user = await app.addUser({ emailVerified: false });
  const client = app.client();
  const enter = async (given = user) => outcome(await app.run(client, (auth) => auth.login(given)));
  expect(await enter({ ...user, emailVerified: true })).toBe("403 email_not_verified");
  expect(await enter({ ...user, id: "nobody" })).toBe("404 user_not_found");
  await app.auth.store.updateUser(user.id, { emailVerifiedAtMs: 1, disabledAtMs: 1 });
  expect(await enter()).toBe("403 account_disabled");
  await app.auth.store.updateUser(user.id, { disabledAtMs: null });
  expect([await enter(), await app.who(client)]).toEqual(["200", EMAIL]);
});

test("logout ends this session or all, within the request", async () => {
  const app = await scriptedApp();
  const clients = [await app.signedIn(), await app.signedIn(), await app.signedIn()] as const;
  const before = clients[0].copy();
  expect(await app.value(clients[0], (auth) => auth.logout().then(() => [auth.user, auth.check()]))).toEqual([
    null,
    false,
  ]);
  expect([await app.who(before), await app.who(clients[2])]).toEqual([null, EMAIL]);
  await app.run(clients[1], (auth) => auth.logout({ everywhere: true }));
  expect(await app.who(clients[2])).toBeNull();
});

test("regenerate changes the token, keeps the data, and does not make the sign-in fresh", async () => {
  const app = await scriptedApp();
  const client = await app.signedIn();
  await app.run(client, (auth) => auth.data.set("cart", [1]));
  const before = client.copy();
  app.clock.advance(10 * MINUTE);
  expect(await app.value(client, (auth) => auth.regenerate())).toBeNull();
  expect([await app.who(before), await app.value(client, (auth) => auth.data.get("cart"))]).toEqual([
    null,
    [1],
  ]);
  expect(outcome(await client.api("DELETE /me"))).toBe("403 reauthentication_required");

  const bearer = app.client();
  bearer.headers.authorization = `Bearer ${client.cookies.get(COOKIE)}`;
  bearer.headers.authorization = `Bearer ${await app.value(bearer, (auth) => auth.regenerate())}`;
  expect([await app.who(bearer), await app.who(client)]).toEqual([EMAIL, null]);
});

test("a guest's data starts a session, survives signing in under a new token, and goes to no other user", async () => {
  const app = await scriptedApp();
  await app.addUser();
  await app.addUser({ email: OTHER });
  const client = app.client();
  const cart = (who = client) => app.value(who, (auth) => auth.data.get("__proto__"));
  await app.run(client, (auth) => auth.data.set("__proto__", { text: "ü\0\ud800" }));
  expect(outcome(await client.api("GET /me"))).toBe("401 unauthorized");
  const planter = client.copy();
  await login(client);
  expect([await cart(), await cart(planter), await app.who(planter)]).toEqual([
    { text: "ü\0\ud800" },
    null,
    null,
  ]);
  await login(client, PASSWORD, OTHER);
  expect(await cart()).toBeNull();
});

test("data can be forgotten, and a value past 64 KiB is refused with nothing lost", async () => {
  const app = await scriptedApp();
  const client = await app.signedIn();
  await app.run(client, ({ data }) => [data.set("a", 1), data.set("b", "x".repeat(65_000))]);
  expect(outcome(await app.run(client, ({ data }) => data.set("a", "é".repeat(300))))).toBe(
    "413 payload_too_large",
  );
  await app.run(client, ({ data }) => data.forget("b"));
  expect(await app.value(client, ({ data }) => [data.get("a"), data.get("b")])).toEqual([1, null]);
});

test("a flash waits for the request that reads it, and can follow a logout that drops the data", async () => {
  const app = await scriptedApp();
  const client = await app.signedIn();
  await app.run(client, (auth) => auth.data.set("notice", "private"));
  await app.run(client, (auth) => auth.logout().then(() => auth.flash.set("notice", "Goodbye")));
  expect(await app.who(client)).toBeNull();
  const read = ({ flash, data }: RequestAuth) => [
    flash.get("notice"),
    flash.get("notice"),
    data.get("notice"),
  ];
  expect(await app.value(client, read)).toEqual(["Goodbye", "Goodbye", null]);
  expect(await app.value(client, read)).toEqual([null, null, null]);
});

test("data that cannot be saved is a 503, not a silent loss", async () => {
  const app = await scriptedApp();
  const client = await app.signedIn();
  app.tap.failing = ["updateSession"];
  expect(outcome(await app.run(client, (auth) => auth.data.set("a", 1)))).toBe("503 store_unavailable");
});
