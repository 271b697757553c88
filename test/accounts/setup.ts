import { AuthError, type AuthOptions, type Runtime, type Store } from "doorward";
import { afterAll, beforeAll, beforeEach } from "vitest";
import { portableEngine } from "../../src/passwords/portable-engine.ts";
import { EMAIL, PASSWORD, type TestApp, testApp } from "../support/app.ts";
import type { Answer, Client } from "../support/client.ts";
import { openTestStore } from "../support/stores.ts";

export const COOKIE = "doorward_session";
export const OTHER = "grace@example.com";
export const WRONG = "NotThePassword456!";
export const NEW_PASSWORD = "Another-Secret-789";

/** `200`, or `401 unauthorized`. */
export const outcome = ({ status, body }: Answer) => `${status} ${body?.code ?? ""}`.trim();
export const times = <T>(count: number, work: (index: number) => Promise<T>) =>
  Promise.all(Array.from({ length: count }, (_, index) => work(index)));
export const login = (client: Client, password = PASSWORD, email = EMAIL) =>
  client.api("/login", { email, password });
export const whoIs = async (client: Client) => (await client.get("/private")).body.email ?? null;
export const cookieLine = ({ headers }: { headers: Headers }, name = COOKIE) =>
  headers.getSetCookie().find((line) => line.startsWith(`${name}=`));

export function tally(answers: Answer[]) {
  const counts: Record<string, number> = {};
  for (const key of answers.map(outcome)) counts[key] = (counts[key] ?? 0) + 1;
  return counts;
}

export async function guessWrong(client: Client, count: number, email = EMAIL) {
  const answers = [];
  for (let n = 0; n < count; n++) answers.push(await login(client, WRONG, email));
  return answers;
}

export async function resetToken(app: TestApp, email = EMAIL) {
  await app.client().api("/forgot-password", { email });
  return app.mailbox.lastTo(email).token;
}

export const reset = (app: TestApp, token: unknown, new_password = NEW_PASSWORD) =>
  app.client().api("/reset-password", { token, new_password });

export function signal() {
  let fire = () => {};
  const fired = new Promise<void>((resolve) => {
    fire = resolve;
  });
  return { fire, fired };
}

/** A real store behind a tap: its calls can be counted, cut off, and interleaved with other work. */
export function tapStore(real: Store) {
  const tap = {
    calls: [] as string[],
    /** The methods that fail for now, or `*`. */
    failing: [] as string[],
    /** Runs once, after the method has done its work and before its caller hears of it. */
    after: {} as Partial<Record<keyof Store, () => unknown>>,
    store: {} as Store,
  };
  for (const [name, method] of Object.entries(real) as [keyof Store, (...input: unknown[]) => unknown][]) {
    Reflect.set(tap.store, name, async (...input: unknown[]) => {
      tap.calls.push(name);
      if (name === "close") return;
      if (tap.failing.includes(name) || tap.failing.includes("*")) throw new AuthError("store_unavailable");
      const meanwhile = tap.after[name];
      delete tap.after[name];
      const result = await method(...input);
      await meanwhile?.();
      return result;
    });
  }
  return tap;
}

/** `testApp` on one store for the whole file, emptied before each test. Two apps in a test are two instances. */
export function appsOnOneStore() {
  let store: Store;
  beforeAll(async () => {
    store = await openTestStore();
  });
  afterAll(() => store.close());
  beforeEach(async () => {
    for (const { id } of await store.listUsers({ limit: 100 })) await store.deleteUser(id);
    await store.deleteExpired(Date.UTC(2100, 0, 1));
  });

  return async (options: Partial<AuthOptions> = {}) => {
    const tap = tapStore(store);
    /** The cost of each bcrypt computation so far. */
    const hashCosts: number[] = [];
    const runtime: Runtime = {
      clientAddress: (_request, [peer]) => (typeof peer === "string" ? peer : undefined),
      afterTurn: setImmediate,
      hashing: {
        ...portableEngine,
        bcryptHash(input, cost) {
          hashCosts.push(cost);
          return portableEngine.bcryptHash(input, cost);
        },
        bcryptVerify(input, hash) {
          hashCosts.push(Number(hash.split("$")[2]));
          return portableEngine.bcryptVerify(input, hash);
        },
      },
    };
    return Object.assign(await testApp({ store: tap.store, runtime, ...options }), { tap, hashCosts });
  };
}
