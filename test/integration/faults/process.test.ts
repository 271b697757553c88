import { once } from "node:events";
import { connect } from "node:net";
import { expect, test } from "vitest";
import { Client } from "../../support/client.ts";
import { useApps } from "./app.ts";
import { FLOWS } from "./flows.ts";
import { expectStatus, isSignedIn, login, newEmail, passwordWorks, register } from "./people.ts";
import { eventually, expectService, expectUnavailable, resident } from "./traffic.ts";

const apps = useApps();

test("a client that goes away half way through its body leaves nothing behind", async () => {
  const app = await apps.start({ database: ":memory:" });
  const { client } = await resident(app);
  const email = newEmail();
  const body = `email=${email}&password=SecurePassword123!`;
  for (const framing of [
    `content-length: ${body.length + 9}\r\n\r\n${body}`,
    `transfer-encoding: chunked\r\n\r\n${body.length.toString(16)}\r\n${body}\r\n`,
  ]) {
    const socket = connect(Number(new URL(app.url).port), "127.0.0.1");
    await once(socket, "connect");
    const type = "content-type: application/x-www-form-urlencoded";
    socket.write(`POST /api/auth/register HTTP/1.1\r\nhost: localhost\r\n${type}\r\n${framing}`);
    await eventually(async () => (await app.ask("state")).requests).toBe(1);
    socket.destroy();
    await eventually(async () => (await app.ask("state")).requests).toBe(0);
  }
  expect(await app.store("getUserByEmail", email)).toBeNull();
  expect(await app.ask("errors")).toEqual([]);
  await expectService(app, client);
});

test("a request whose client has gone is carried out whole, and its guess still counts", async () => {
  const app = await apps.start({ database: ":memory:" });
  const { email } = await resident(app);

  async function abandon(at: "updateUser" | "reserveAttempt", act: Parameters<typeof app.trap>[2]) {
    const leaving = new AbortController();
    const client = new Client((request) => app.send(request, leaving.signal));
    const trap = app.trap(client, { effect: "hold", at }, act);
    expect(await trap.sprung).toBe(at);
    leaving.abort();
    await expect(trap.answer).rejects.toThrow("aborted");
    await trap.release();
    await eventually(async () => (await app.ask("state")).requests).toBe(0);
  }

  const reset = await FLOWS.reset.prepare(app);
  await abandon("updateUser", reset.act);
  expect(await reset.isDone!()).toBe(true);
  for (let guesses = 0; guesses < 5; guesses++)
    await abandon("reserveAttempt", (client) => login(client, email, "a wrong one"));
  expect((await login(app.client(), email)).body.code).toBe("account_locked");
  expect(await app.ask("errors")).toEqual([]);
});

test("a hashing thread that dies is replaced, and while all die nobody is let in or locked out", async () => {
  const app = await apps.start({ database: ":memory:" });
  const { email, client } = await resident(app);
  const reset = await FLOWS.reset.prepare(app);
  expect(await app.ask("killThreads", 1)).toBe(1);
  expect(await passwordWorks(app, email)).toBe(true);

  expect(await app.ask("killThreads", 1000)).toBe(1);
  for (let tries = 0; tries < 6; tries++) expectUnavailable(await login(app.client(), email), "busy");
  expectUnavailable(await login(app.client(), newEmail()), "busy");
  expectUnavailable(await register(app.client(), newEmail()), "busy");
  expectUnavailable(await reset.act(reset.client), "busy");
  expect(await isSignedIn(client)).toBe(true);

  await app.ask("state", { threadsToKill: 0 });
  expect(await passwordWorks(app, email)).toBe(true);
  await expectStatus(reset.act(reset.client));
});

test("a full hashing queue turns sign-ins away at once, and counts no guess against them", async () => {
  const app = await apps.start({ database: ":memory:", maxQueuedHashes: 0 });
  const { email, client } = await resident(app);
  const slow = await resident(app);
  // At this cost the one thread is busy for far longer than the test lasts.
  const { passwordHash } = (await app.store("getUserById", slow.id))!;
  await app.store("updateUser", slow.id, { passwordHash: passwordHash!.replace("$04$", "$16$") });
  const blocking = login(app.client(), slow.email);
  await eventually(async () => (await app.ask("state")).hashes).toBe(1);

  for (let tries = 0; tries < 7; tries++) expectUnavailable(await login(app.client(), email), "busy");
  expect(await isSignedIn(client)).toBe(true);
  await app.ask("killThreads", 1);
  expectUnavailable(await blocking, "busy");
  expect(await passwordWorks(app, email)).toBe(true);
});
