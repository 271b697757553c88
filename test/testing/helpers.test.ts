import { settled, signInAs, testClock, testMailbox } from "doorward/testing";
import { totp } from "doorward/totp";
import { expect, test } from "vitest";
import { appsOnOneStore } from "../accounts/setup.ts";
import { DAY, EMAIL } from "../support/app.ts";

const open = appsOnOneStore();

test("the clock starts at the present or where it is told, and moves only when told", () => {
  const earliest = Date.now();
  expect(testClock().now()).toBeGreaterThanOrEqual(earliest);
  const clock = testClock(5);
  clock.advance(10);
  expect([clock.now(), clock.now()]).toEqual([15, 15]);
});

test("the mailbox gives the newest message to any spelling of an address, with its link and token", () => {
  const mailbox = testMailbox();
  const message = { from: "a@example.com", to: "zoë@xn--bcher-kva.example", subject: "", html: "" };
  mailbox.send({ ...message, text: "No link" });
  mailbox.send({ ...message, text: "Open\nhttps://example.com/a?token=abc\nnow" });
  expect(mailbox.messages[0]).toMatchObject({ url: null, token: null });
  expect(mailbox.lastTo("Zoë@Bücher.example")).toMatchObject({
    url: "https://example.com/a?token=abc",
    token: "abc",
  });
  expect(() => mailbox.lastTo(EMAIL)).toThrow(/await settled/);
});

test("signInAs makes a verified user and a real session, with no hashing, mail or second factor", async () => {
  const strict = { requireVerification: true, requireSecondFactor: true, features: [totp()] };
  const app = await open({ ...strict, baseUrl: "https://example.com" });
  const { userId, headers } = await signInAs(app.auth, "Ada@Example.com");
  const { body } = await app.client().get("/api/auth/me", headers);
  expect(body.user).toMatchObject({ id: userId, email: EMAIL, email_verified: true });
  expect([app.hashCosts, app.mailbox.messages, (await signInAs(app.auth, EMAIL)).userId]).toEqual([
    [],
    [],
    userId,
  ]);
  app.clock.advance(DAY);
  expect((await app.client().get("/private", headers)).status).toBe(401);
});

test("signInAs takes a user of a named guard, and refuses one who is missing or disabled", async () => {
  const provider = {
    findById: (id: string) => (id === "7" ? { id } : null),
    findByEmail: () => null,
    idOf: ({ id }: { id: string }) => id,
    passwordHashOf: () => null,
  };
  const app = await open({ guards: { staff: { provider } } });
  const { headers } = await signInAs(app.auth, { id: "7" }, { guard: "staff" });
  app.fetch = app.auth.require(({ auth }) => Response.json(auth.user), { guard: "staff" });
  expect((await app.client().get("/", headers)).body).toEqual({ id: "7" });
  await expect(signInAs(app.auth, EMAIL, { guard: "staff" })).rejects.toMatchObject({
    code: "user_not_found",
  });

  const user = await app.addUser();
  await app.auth.store.updateUser(user.id, { disabledAtMs: 1 });
  await expect(signInAs(app.auth, user)).rejects.toMatchObject({ code: "account_disabled" });
});

test("settled waits for background work that other background work starts", async () => {
  const app = await open();
  app.auth.on(
    "user.registered",
    ({ email }) => email === EMAIL && app.addUser({ email: "b@example.com", emailVerified: false }),
  );
  await app.addUser();
  await settled(app.auth);
  expect(app.mailbox.messages.map(({ to }) => to)).toEqual(["b@example.com"]);
});
