import { passwordPolicies } from "doorward";
import { expect, test } from "vitest";
import { EMAIL, PASSWORD, type TestApp } from "../support/app.ts";
import { appsOnOneStore, login, OTHER, outcome, tally, times, WRONG } from "./setup.ts";

const open = appsOnOneStore();
const register = (app: TestApp, fields: object = {}) =>
  app.client().api("/register", { email: EMAIL, password: PASSWORD, ...fields });

test("registering answers with the unverified user and signs nobody in", async () => {
  const app = await open();
  const answer = await register(app, { name: " Ada 🔑 ", password_confirmation: PASSWORD });
  expect(answer.status).toBe(201);
  expect(answer.body).toEqual({
    user: {
      id: (await app.auth.store.getUserByEmail(EMAIL))?.id,
      email: EMAIL,
      email_verified: false,
      email_verified_at: null,
      name: "Ada 🔑",
      profile_picture: null,
      created_at: "2030-01-01T00:00:00.000Z",
      last_login_at: null,
    },
    email_verified: false,
    verification_sent: true,
  });
  expect(answer.headers.getSetCookie()).toEqual([]);
  expect((await login(app.client())).body.user).toMatchObject({ name: "Ada 🔑", email_verified: false });
});

test("without a mailer the answer says that nothing was sent", async () => {
  expect((await register(await open({ mail: undefined }))).body.verification_sent).toBe(false);
});

test("every spelling of an address is one account, on every way in", async () => {
  const app = await open();
  const stored = "zoë@xn--bcher-kva.example";
  expect((await register(app, { email: " Zoë@Bücher.example\n" })).body.user.email).toBe(stored);
  for (const email of [stored, "ZOË@BÜCHER.EXAMPLE", "zoe\u0308@bu\u0308cher.example"]) {
    expect(outcome(await register(app, { email }))).toBe("409 user_already_exists");
    await expect(app.addUser({ email })).rejects.toMatchObject({ code: "user_already_exists" });
    expect(outcome(await login(app.client(), PASSWORD, email))).toBe("200");
    expect((await app.auth.authenticateUser({ email, password: PASSWORD })).user.email).toBe(stored);
    await app.client().api("/forgot-password", { email });
    await app.client().api("/verify-email/resend", { email });
  }
  expect(app.mailbox.messages.map(({ to }) => to)).toEqual(Array(7).fill(stored));
});

test("real addresses pass, and an accent makes another account", async () => {
  const app = await open();
  const emails = [
    "o'brien@example.com",
    "a+b@example.com",
    "a@example.com",
    "josé@x.example",
    "jose@x.example",
  ];
  for (const email of emails) expect(outcome(await register(app, { email }))).toBe("201");
  for (const email of emails)
    expect((await login(app.client(), PASSWORD, email)).body.user.email).toBe(email);
});

test("no field but the listed ones can be set", async () => {
  const app = await open();
  const extra = { id: "1", email_verified: true, emailVerified: true, grants: ["role:admin"], stamp: "s" };
  await register(app, extra);
  const before = await app.auth.store.getUserByEmail(EMAIL);
  expect(before).toMatchObject({ emailVerifiedAtMs: null, grants: [], id: expect.stringMatching(/.{36}/) });

  const client = await app.signedIn();
  await client.api("PATCH /me", { ...extra, email: OTHER, passwordHash: "x", name: "Ada" });
  const after = await app.auth.store.getUserByEmail(EMAIL);
  expect(after).toEqual({ ...before, name: "Ada", lastLoginAtMs: app.clock.now() });
});

test("20 parallel registrations of one address give one user", async () => {
  const app = await open();
  expect(tally(await times(20, () => register(app)))).toEqual({ 201: 1, "409 user_already_exists": 19 });
  expect([await app.auth.store.countUsers(), app.mailbox.messages.length, app.errors]).toEqual([1, 1, []]);
});

test("a failure half way leaves no user, and the address free", async () => {
  const hash = () => Promise.reject(new Error("out of memory"));
  const broken = await open({ password: { hasher: { hash, verify: () => false } } });
  expect(outcome(await register(broken))).toBe("500 internal_error");
  const app = await open();
  app.tap.failing = ["createUser"];
  expect(outcome(await register(app))).toBe("503 store_unavailable");
  expect([await app.auth.store.countUsers(), app.mailbox.messages, app.events]).toEqual([0, [], []]);
  app.tap.failing = [];
  expect(outcome(await register(app))).toBe("201");
});

test("where verification is required, a taken address looks and costs like a free one", async () => {
  const app = await open({ requireVerification: true });
  const owner = await app.addUser({ name: "The owner" });
  app.clock.advance(1000);
  app.hashCosts.length = 0;
  const taken = await register(app, { password: WRONG });
  expect(app.hashCosts.splice(0)).toEqual([4]);
  const free = await register(app, { email: OTHER, password: WRONG });
  expect(app.hashCosts).toEqual([4]);

  expect([taken.status, [...taken.headers]]).toEqual([free.status, [...free.headers]]);
  expect(taken.body).toEqual({
    ...free.body,
    user: { ...free.body.user, email: EMAIL, id: expect.any(String) },
  });
  expect(taken.body.user.id).not.toBe(owner.id);
  expect(app.mailbox.lastTo(EMAIL)).toMatchObject({ subject: expect.stringMatching(/already/), token: null });
  expect(outcome(await login(app.client()))).toBe("200");
});

test("with registration off, only the app can make users", async () => {
  const app = await open({ registration: false });
  expect(outcome(await register(app))).toBe("403 registration_disabled");
  expect(await app.auth.createUser({ email: EMAIL, password: PASSWORD })).toMatchObject({
    emailVerified: false,
  });
});

test("a weak password is refused with all its faults, over HTTP and without", async () => {
  const app = await open();
  const answer = await register(app, { password: "abc" });
  expect(outcome(answer)).toBe("400 weak_password");
  expect(answer.body.errors.password).toEqual(await app.auth.passwordViolations("abc"));
  expect(answer.body.errors.password.join()).toMatch(/8.*upper.*(digit|number).*(special|symbol)/i);
  for (const password of ["Password1!", "P@ssw0rd"]) {
    expect((await register(app, { password })).body.errors.password).toEqual([
      expect.stringMatching(/common/),
    ]);
    await expect(app.addUser({ password })).rejects.toMatchObject({ code: "weak_password", status: 400 });
  }
  expect(outcome(await register(app, { password_confirmation: WRONG }))).toBe("400 password_mismatch");
  expect(await app.auth.store.countUsers()).toBe(0);
  const lenient = await open({ password: { policy: passwordPolicies.weak } });
  expect(outcome(await register(lenient, { password: "abcdef" }))).toBe("201");
});

test("a password is not trimmed or cut, and its accents may be composed either way", async () => {
  const app = await open({ lockout: false });
  const password = ` Crème-Brûlée-7${"x".repeat(110)}a `;
  await register(app, { password, password_confirmation: password.normalize("NFD") });
  expect(outcome(await login(app.client(), password.normalize("NFD")))).toBe("200");
  for (const near of [password.trimStart(), password.trimEnd(), `${password.slice(0, -1)}b`]) {
    expect(outcome(await login(app.client(), near))).toBe("401 invalid_credentials");
  }
});

test("the profile changes field by field, within its limits", async () => {
  const app = await open();
  const client = await app.signedIn();
  const name = "🔑".repeat(255);
  await client.api("PATCH /me", { name });
  await client.api("PATCH /me", { profile_picture: "https://example.com/a.png" });
  for (const fields of [
    { name: `${name}x` },
    { name: "two\nlines" },
    { name: "Ada", profile_picture: "javascript:alert(1)" },
    { profile_picture: "//elsewhere.example/a.png" },
  ]) {
    expect(outcome(await client.api("PATCH /me", fields))).toBe("400 invalid_input");
  }
  const picture = { profile_picture: "https://example.com/a.png" };
  expect((await client.api("GET /me")).body.user).toMatchObject({ name, ...picture });
  expect((await client.api("PATCH /me", { name: null })).body.user).toMatchObject({ name: null, ...picture });
});
