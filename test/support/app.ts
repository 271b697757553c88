import { type AuthEvent, type AuthOptions, createAuth, type NewUser, type Store } from "doorward";
import { settled, testClock, testMailbox } from "doorward/testing";
import { onTestFinished } from "vitest";
import { BASE_URL, Client } from "./client.ts";
import { openTestStore } from "./stores.ts";

export const SECRET = "a secret for tests that has 32 or more characters";
export const EMAIL = "ada@example.com";
export const PASSWORD = "SecurePassword123!";
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

type Handler = (request: Request, ...rest: unknown[]) => Response | Promise<Response>;

/**
 * Doorward on a fresh store, with a test clock, a mailbox, cheap hashes and no rate limit; options override
 * any of these. Around the built-in routes, every path needs a user and answers `{ email }`. It closes when
 * the test ends.
 */
export async function testApp(options: Partial<AuthOptions> = {}) {
  const clock = testClock(Date.UTC(2030, 0, 1));
  const mailbox = testMailbox();
  const events: AuthEvent[] = [];
  const errors: unknown[] = [];
  const auth = createAuth({
    secret: SECRET,
    baseUrl: BASE_URL,
    runtime: { clientAddress: (_request, [peer]) => peer as string | undefined, afterTurn: setImmediate },
    mail: { mailer: mailbox },
    rateLimit: false,
    clock,
    onError: (error) => errors.push(error),
    ...options,
    store: options.store ?? ((await openTestStore()) as Store),
    password: { bcryptCost: 4, ...options.password },
  });
  auth.on("*", (event) => events.push(event));
  onTestFinished(() => auth.close());

  const app = {
    auth,
    clock,
    mailbox,
    events,
    errors,
    /** What clients talk to; assign another to test your own routes. */
    fetch: auth.wrap(auth.require((request) => Response.json({ email: request.auth.user.email }))) as Handler,

    /** A new visitor from this address. Each of its requests also waits for the background work. */
    client(peer: string | null = "203.0.113.7") {
      return new Client(async (request) => {
        const response = await app.fetch(request, peer ?? undefined);
        await settled(auth);
        return response;
      }, options.baseUrl);
    },

    /** A verified user with `PASSWORD`. */
    addUser: (user: Partial<NewUser> = {}) =>
      auth.createUser({ email: EMAIL, password: PASSWORD, emailVerified: true, ...user }),

    /** A client signed in by password; the user is added if need be. */
    async signedIn(email = EMAIL) {
      if (!(await auth.store.getUserByEmail(email))) await app.addUser({ email });
      const client = app.client();
      const answer = await client.api("/login", { email, password: PASSWORD });
      if (answer.status !== 200) throw new Error(`Signing in failed: ${answer.text}`);
      return client;
    },

    eventTypes: () => events.map((event) => event.type),
  };
  return app;
}

export type TestApp = Awaited<ReturnType<typeof testApp>>;
