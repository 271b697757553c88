import { AuthError } from "doorward";
import { expect, test } from "vitest";
import { portableEngine } from "../../src/passwords/portable-engine.ts";
import { DAY, EMAIL, MINUTE, PASSWORD } from "../support/app.ts";
import {
  appsOnOneStore,
  guessWrong,
  login,
  NEW_PASSWORD,
  OTHER,
  outcome,
  tally,
  times,
  WRONG,
  whoIs,
} from "./setup.ts";

const open = appsOnOneStore();
const REFUSED = "401 invalid_credentials";
const LOCKED = "403 account_locked";

test("five failures lock for 15 minutes, the next five for 30, and a quiet day forgets them", async () => {
  const app = await open();
  await app.addUser();
  for (const [minutes, quietMs] of [
    [15, 0],
    [30, DAY],
    [15, 0],
  ] as const) {
    expect(tally(await guessWrong(app.client(), 5))).toEqual({ [REFUSED]: 5 });
    const locked = await login(app.client());
    expect([outcome(locked), locked.headers.get("retry-after")]).toEqual([LOCKED, String(minutes * 60)]);
    app.clock.advance(minutes * MINUTE - 1);
    expect(outcome(await login(app.client()))).toBe(LOCKED);
    app.clock.advance(1 + quietMs);
  }
  expect(outcome(await login(app.client()))).toBe("200");
  expect(app.eventTypes().filter((type) => type === "user.locked")).toHaveLength(3);
});

test("the right password starts the count again, also as the fifth attempt", async () => {
  const app = await open();
  await app.addUser();
  for (const _round of [1, 2]) {
    expect(tally(await guessWrong(app.client(), 4))).toEqual({ [REFUSED]: 4 });
    expect(outcome(await login(app.client()))).toBe("200");
  }
});

test("50 parallel guesses across instances, addresses and spellings check 5 passwords", async () => {
  const apps = [await open(), await open()];
  await apps[0]!.addUser();
  for (const app of apps) {
    await login(app.client(), WRONG, OTHER);
    app.hashCosts.length = 0;
  }
  const answers = await times(50, (n) =>
    login(apps[n % 2]!.client(`198.51.100.${n}`), WRONG + n, n % 3 ? EMAIL : " ADA@Example.com"),
  );
  expect(tally(answers)).toEqual({ [REFUSED]: 5, [LOCKED]: 45 });
  expect(apps.flatMap((app) => app.hashCosts)).toHaveLength(5);
});

test("the routes that check the current password share 5 guesses", async () => {
  const app = await open();
  const client = await app.signedIn();
  app.hashCosts.length = 0;
  const answers = await times(20, (n) =>
    n % 2
      ? client.api("/reauthenticate", { password: WRONG })
      : client.api("/change-password", { current_password: WRONG, new_password: NEW_PASSWORD }),
  );
  expect([tally(answers), app.hashCosts.length]).toEqual([{ [REFUSED]: 5, [LOCKED]: 15 }, 5]);
  expect(await whoIs(client)).toBe(EMAIL);
});

test("authenticateUser and attempt count toward the same lock as the route", async () => {
  const app = await open();
  await app.addUser();
  app.fetch = app.auth.wrap(async (request) =>
    Response.json(await request.auth.attempt(await request.json())),
  );
  const wrong = { email: EMAIL, password: WRONG };
  await guessWrong(app.client(), 3);
  await expect(app.auth.authenticateUser(wrong)).rejects.toMatchObject({ code: "invalid_credentials" });
  expect((await app.client().post("/own", wrong)).body).toBe(false);

  const right = { email: EMAIL, password: PASSWORD };
  await expect(app.auth.authenticateUser(right)).rejects.toMatchObject({ code: "account_locked" });
  expect(outcome(await app.client().post("/own", right))).toBe(LOCKED);
});

test("known, unknown, passwordless and disabled addresses get the same answers for the same work", async () => {
  const app = await open();
  await app.addUser();
  await app.addUser({ email: OTHER, password: undefined });
  const { id } = await app.addUser({ email: "off@example.com" });
  await app.auth.store.updateUser(id, { disabledAtMs: 1 });
  const probe = async (email: string) => {
    app.hashCosts.length = 0;
    const answers = await guessWrong(app.client(), 6, email);
    return [answers.map(({ status, text, headers }) => [status, text, [...headers]]), [...app.hashCosts]];
  };
  const known = await probe(EMAIL);
  expect(known[1]).toEqual([4, 4, 4, 4, 4]);
  for (const email of ["nobody@example.com", OTHER, "off@example.com"])
    expect(await probe(email)).toEqual(known);
});

test("a stranger's guesses end no session, and leave its owner able to change the password", async () => {
  const app = await open();
  const owner = await app.signedIn();
  expect(tally(await guessWrong(app.client(), 7))[LOCKED]).toBe(2);
  expect(await whoIs(owner)).toBe(EMAIL);
  const change = { current_password: PASSWORD, new_password: NEW_PASSWORD };
  expect(outcome(await owner.api("/change-password", change))).toBe("200");
});

test("a browser that has signed in before has its own five attempts", async () => {
  const app = await open();
  const owner = await app.signedIn();
  await owner.api("/logout");
  await guessWrong(app.client(), 5);
  expect(outcome(await login(owner))).toBe("200");
  expect(outcome(await login(app.client()))).toBe(LOCKED);
  expect(tally(await guessWrong(owner, 6))).toEqual({ [REFUSED]: 5, [LOCKED]: 1 });
});

test("a device cookie serves several accounts, but no other account, forger or former holder", async () => {
  const app = await open();
  const shared = await app.signedIn();
  const neighbour = await app.signedIn(OTHER);
  await login(shared, PASSWORD, OTHER);
  const forger = app.client();
  const marks = shared.cookies.get("doorward_device")!;
  forger.cookies.set("doorward_device", marks.replace(/[\da-f]{24}\./g, `${"0".repeat(24)}.`));
  const former = await app.signedIn();
  await guessWrong(app.client(), 5);

  expect(outcome(await login(neighbour))).toBe(LOCKED);
  expect(outcome(await login(forger))).toBe(LOCKED);
  expect(outcome(await login(shared))).toBe("200");
  await shared.api("/change-password", { current_password: PASSWORD, new_password: NEW_PASSWORD });
  expect(outcome(await login(former, NEW_PASSWORD))).toBe(LOCKED);
  expect(outcome(await login(shared, NEW_PASSWORD))).toBe("200");
});

test("an attempt that a full hashing queue turned away is not counted", async () => {
  await (await open()).addUser();
  const bcryptVerify = () => Promise.reject(new AuthError("busy"));
  const busy = await open({ runtime: { hashing: { ...portableEngine, bcryptVerify } } });
  const answers = await guessWrong(busy.client(), 6);
  expect([tally(answers), answers[0]!.headers.get("retry-after")]).toEqual([{ "503 busy": 6 }, "1"]);
  expect(outcome(await login((await open()).client()))).toBe("200");
});

test("the lockout can be tuned or switched off", async () => {
  const off = await open({ lockout: false });
  expect(tally(await guessWrong(off.client(), 7))).toEqual({ [REFUSED]: 7 });
  const tuned = await open({ lockout: { maxAttempts: 1, lockMs: 10_000, maxLockMs: 15_000 } });
  for (const seconds of ["10", "15"]) {
    expect((await guessWrong(tuned.client(), 2))[1]!.headers.get("retry-after")).toBe(seconds);
    tuned.clock.advance(10_000);
  }
});

test("instances share the limit of five sign-ins a minute from one address", async () => {
  const apps = [await open({ rateLimit: true }), await open({ rateLimit: true })];
  const answers = await times(12, (n) => login(apps[n % 2]!.client(), WRONG, `user${n}@example.com`));
  expect(tally(answers)).toEqual({ [REFUSED]: 5, "429 rate_limit_exceeded": 7 });
});
