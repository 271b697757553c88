import { expect } from "vitest";
import type { Answer, Client } from "../../support/client.ts";
import type { App } from "./app.ts";
import {
  expectStatus,
  isSignedIn,
  login,
  newEmail,
  passwordWorks,
  register,
  signedInUser,
  times,
} from "./people.ts";

/** Short enough to wait for, and long enough that a healthy service on a busy machine meets it. */
export const TIMEOUT_MS = 1500;

/** Waits for something that must happen, however busy the machine is. */
export const eventually = <Value>(read: () => Value) => expect.poll(read, { timeout: 60_000, interval: 20 });

export function expectUnavailable({ status, body, headers, text }: Answer, code = "store_unavailable") {
  expect([status, body?.code], text).toEqual([503, code]);
  expect(headers.get("retry-after")).toMatch(/^\d+$/);
  expect(headers.getSetCookie()).toEqual([]);
}

/** The session is accepted again, and a new user can register and sign in. */
export async function expectService(app: App, client: Client) {
  await eventually(async () => (await client.get("/dashboard")).status).toBe(200);
  let email = "";
  await eventually(async () => {
    email = newEmail();
    return (await register(app.client(), email)).status;
  }).toBe(201);
  await eventually(async () => (await login(app.client(), email)).status).toBe(200);
}

/** Four visitors register, sign in and sign out without pause, and remember what was acknowledged. */
export function startTraffic(app: App) {
  const users = new Map<string, boolean>();
  const sessions = new Map<Client, boolean>();
  const statuses = new Set<number>();
  let isRunning = true;

  async function succeeds(answering: Promise<Answer>) {
    const status = (await answering.catch(() => null))?.status;
    if (status) statuses.add(status);
    return status !== undefined && status < 300;
  }

  async function visit(signsOut: boolean) {
    const [email, client] = [newEmail(), app.client()];
    users.set(email, await succeeds(register(client, email)));
    if (!users.get(email) || !(await succeeds(login(client, email)))) return;
    if (!signsOut) sessions.set(client, true);
    else if (await succeeds(app.client(client).api("/logout"))) sessions.set(client, false);
  }

  const visitors = times(4, async (index) => {
    while (isRunning) await visit(index % 2 === 0);
  });

  return {
    /** Resolves while writes are under way, once several have been acknowledged. */
    flowing: () => eventually(() => sessions.size >= 8 && new Set(sessions.values()).size === 2).toBe(true),
    refused: () => eventually(() => statuses.has(503)).toBe(true),
    stop() {
      isRunning = false;
      return Promise.all(visitors);
    },
    async expectNothingLost() {
      expect([...statuses].filter((status) => ![200, 201, 503].includes(status))).toEqual([]);
      for (const [client, isLive] of sessions) expect(await isSignedIn(client)).toBe(isLive);
      for (const [email, wasAcknowledged] of users) {
        if (wasAcknowledged || (await app.store("getUserByEmail", email)))
          expect(await passwordWorks(app, email)).toBe(true);
      }
    },
  };
}

/** Somebody who was there before the fault. The first requests may be slow: they migrate and connect. */
export async function resident(app: App) {
  await eventually(() => app.store("countUsers").then(() => true)).toBe(true);
  const user = await signedInUser(app);
  await expectStatus(user.client.get("/dashboard"));
  await app.ask("errors");
  return user;
}
