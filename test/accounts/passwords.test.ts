import { hashSync } from "bcryptjs";
import { signInAs } from "doorward/testing";
import { totp } from "doorward/totp";
import { expect, test } from "vitest";
import { EMAIL, HOUR, MINUTE, PASSWORD } from "../support/app.ts";
import type { Client } from "../support/client.ts";
import {
  appsOnOneStore,
  COOKIE,
  guessWrong,
  login,
  NEW_PASSWORD,
  OTHER,
  outcome,
  reset,
  resetToken,
  tally,
  times,
  WRONG,
  whoIs,
} from "./setup.ts";

const open = appsOnOneStore();
const change = (client: Client, current_password: string | undefined, new_password: string) =>
  client.api("/change-password", { current_password, new_password });
const credential = { key: "key", name: null, data: "{}", counter: 0, createdAtMs: 1, lastUsedAtMs: null };

test("a change needs the current password, ends other sessions and reset links, and is told by mail", async () => {
  const app = await open();
  const [client, other] = [await app.signedIn(), await app.signedIn()];
  const [before, token] = [client.copy(), await resetToken(app)];
  expect(outcome(await change(client, undefined, NEW_PASSWORD))).toBe("400 invalid_input");
  expect((await change(client, WRONG, NEW_PASSWORD)).body.errors).toHaveProperty("current_password");
  expect(outcome(await change(client, PASSWORD, "weak"))).toBe("400 weak_password");

  expect(outcome(await change(client, PASSWORD, NEW_PASSWORD))).toBe("200");
  expect(await Promise.all([client, other, before].map(whoIs))).toEqual([EMAIL, null, null]);
  expect(outcome(await reset(app, token, WRONG))).toBe("400 invalid_token");
  expect(app.mailbox.lastTo(EMAIL).subject).toMatch(/password was changed/);
  expect([(await login(other)).status, (await login(other, NEW_PASSWORD)).status]).toEqual([401, 200]);
});

test("none of the last three passwords may return, but the fourth may", async () => {
  const app = await open();
  const client = await app.signedIn();
  const [a, b, c, d] = [PASSWORD, `${PASSWORD}b`, `${PASSWORD}c`, `${PASSWORD}d`];
  await change(client, a, b);
  await change(client, b, c);
  for (const old of [a, b, c]) expect(outcome(await change(client, c, old))).toBe("400 password_reused");
  await change(client, c, d);
  expect(outcome(await change(client, d, a))).toBe("200");
});

test("a user without a password sets a first one only while the sign-in is fresh", async () => {
  const app = await open();
  const client = app.client();
  Object.assign(client.headers, (await signInAs(app.auth, EMAIL)).headers);
  app.clock.advance(10 * MINUTE);
  expect(outcome(await change(client, undefined, PASSWORD))).toBe("403 reauthentication_required");
  Object.assign(client.headers, (await signInAs(app.auth, EMAIL)).headers);
  expect(outcome(await change(client, undefined, PASSWORD))).toBe("200");
  expect(outcome(await login(app.client()))).toBe("200");
});

test("an outdated hash is replaced at sign-in, and no session ends", async () => {
  const app = await open();
  const earlier = await app.signedIn();
  const { id } = (await earlier.api("GET /me")).body.user;
  const imported = hashSync(PASSWORD, 4);
  await app.auth.store.updateUser(id, { passwordHash: imported });
  await app.signedIn();
  const hash = (await app.auth.store.getUserById(id))!.passwordHash!;
  expect(hash).not.toBe(imported);
  expect([await app.auth.checkPassword(PASSWORD, hash), await whoIs(earlier)]).toEqual([true, EMAIL]);
});

test("replacing an outdated hash never overwrites a password that was changed meanwhile", async () => {
  const app = await open();
  const { id } = await app.addUser();
  await app.auth.store.updateUser(id, { passwordHash: hashSync(PASSWORD, 4) });
  const token = await resetToken(app);
  app.tap.after.clearAttempts = () => reset(app, token);
  await login(app.client());
  expect([(await login(app.client())).status, (await login(app.client(), NEW_PASSWORD)).status]).toEqual([
    401, 200,
  ]);
});

test.each(["$unknown$c2VjcmV0", `$2b$31$${"a".repeat(53)}`])(
  "the hash %s is a failed sign-in and a logged cause",
  async (passwordHash) => {
    const app = await open();
    await app.auth.store.updateUser((await app.addUser()).id, { passwordHash });
    expect(outcome(await login(app.client()))).toBe("401 invalid_credentials");
    expect(app.errors).toHaveLength(1);
    expect(String(app.errors[0])).not.toContain(passwordHash);
  },
);

test("a refused password leaves the reset link usable", async () => {
  const app = await open();
  await app.addUser();
  const token = await resetToken(app);
  expect(outcome(await reset(app, token, "weak"))).toBe("400 weak_password");
  expect(outcome(await reset(app, token, PASSWORD))).toBe("400 password_reused");
  const mismatched = { token, new_password: NEW_PASSWORD, password_confirmation: WRONG };
  expect(outcome(await app.client().api("/reset-password", mismatched))).toBe("400 password_mismatch");
  expect(outcome(await reset(app, token))).toBe("200");
});

test.each([true, false])(
  "a reset ends all sessions and other links and lifts the lockout (verified: %s)",
  async (emailVerified) => {
    const app = await open();
    await app.addUser({ emailVerified });
    const client = await app.signedIn();
    const [older, newer] = [await resetToken(app), await resetToken(app)];
    await guessWrong(app.client(), 5);

    const answer = await reset(app, older);
    expect([answer.status, answer.headers.getSetCookie(), await whoIs(client)]).toEqual([200, [], null]);
    expect(app.mailbox.lastTo(EMAIL).subject).toMatch(/password was changed/);
    for (const token of [older, newer])
      expect(outcome(await reset(app, token, WRONG))).toBe("400 invalid_token");
    expect(outcome(await login(app.client(), NEW_PASSWORD))).toBe("200");
  },
);

test("of raced resets, with one link or two, exactly one counts", async () => {
  const app = await open();
  await app.addUser();
  const tokens = [await resetToken(app), await resetToken(app)];
  const answers = await times(10, (n) => reset(app, tokens[n % 2], NEW_PASSWORD + n));
  expect(tally(answers)).toEqual({ 200: 1, "400 invalid_token": 9 });
  const winner = answers.findIndex(({ status }) => status === 200);
  expect(outcome(await login(app.client(), NEW_PASSWORD + winner))).toBe("200");
});

test("a reset link lasts an hour, and only for the address that it went to", async () => {
  const app = await open();
  const { id } = await app.addUser();
  const token = await resetToken(app);
  app.clock.advance(HOUR - 1);
  expect(outcome(await reset(app, token, "weak"))).toBe("400 weak_password");
  app.clock.advance(1);
  expect(outcome(await reset(app, token))).toBe("400 token_expired");
  const next = await resetToken(app);
  await app.auth.store.updateUser(id, { email: OTHER });
  expect(outcome(await reset(app, next))).toBe("400 invalid_token");
});

test("a reset does not skip the second factor", async () => {
  const app = await open({ features: [totp()] });
  const { id: userId } = await app.addUser();
  const { stamp } = (await app.auth.store.getUserById(userId))!;
  await app.auth.store.addCredential({ ...credential, id: "c", userId, kind: "totp" }, { ifStamp: stamp });
  await reset(app, await resetToken(app));

  const client = app.client();
  const answer = await login(client, NEW_PASSWORD);
  expect([outcome(answer), answer.body.methods]).toEqual([
    "401 second_factor_required",
    ["totp", "recovery_code"],
  ]);
  client.cookies.set(COOKIE, client.cookies.get("doorward_pending")!);
  expect(await whoIs(client)).toBeNull();
  const direct = app.auth.authenticateUser({ email: EMAIL, password: NEW_PASSWORD });
  await expect(direct).rejects.toMatchObject({ code: "second_factor_required" });
  expect(await app.auth.store.getUserSessions(userId)).toEqual([]);
});

test("whoever registered another's address keeps nothing once its owner resets", async () => {
  const app = await open();
  const { id: userId } = await app.addUser({ emailVerified: false });
  const squatter = await app.signedIn();
  const { stamp } = (await app.auth.store.getUserById(userId))!;
  await app.auth.store.addCredential({ ...credential, id: "c", userId, kind: "oauth" }, { ifStamp: stamp });
  const token = await resetToken(app);
  await squatter.api("/logout", { everywhere: true });
  await login(squatter);
  await squatter.api("/change-email", { new_email: OTHER });

  expect(outcome(await reset(app, token))).toBe("200");
  expect([await whoIs(squatter), await app.auth.store.listCredentials(userId)]).toEqual([null, []]);
  expect(outcome(await login(squatter))).toBe("401 invalid_credentials");
  const move = await squatter.api("/verify-email", { token: app.mailbox.lastTo(OTHER).token });
  expect(outcome(move)).toBe("400 invalid_token");
  expect((await login(app.client(), NEW_PASSWORD)).body.user).toMatchObject({
    email: EMAIL,
    email_verified: true,
  });
});

test("a change ends an unverified account's reset links, but a squatter cannot spoil them again and again", async () => {
  const app = await open();
  await app.addUser({ emailVerified: false });
  const squatter = await app.signedIn();
  const spoilt = await resetToken(app);
  await change(squatter, PASSWORD, WRONG);
  expect(outcome(await reset(app, spoilt))).toBe("400 invalid_token");
  const token = await resetToken(app);
  expect(outcome(await change(squatter, WRONG, `${WRONG}b`))).toBe("200");
  expect([outcome(await reset(app, token)), await whoIs(squatter)]).toEqual(["200", null]);
});
