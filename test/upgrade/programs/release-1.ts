// An app as it was written for the first release. If this stops compiling, mend the types and not this file.
import {
  type Auth,
  AuthError,
  type AuthErrorCode,
  type AuthOptions,
  createAuth,
  type Feature,
  type Mailer,
  type PasswordHasher,
  passwordPolicies,
  type Runtime,
  type User,
} from "doorward";
import { admin } from "doorward/admin";
import { audit } from "doorward/audit";
import { createClient } from "doorward/client";
import { defineEndpoint, userOf } from "doorward/feature";
import { fileSessions } from "doorward/file";
import { magicLink } from "doorward/magic-link";
import { mysql } from "doorward/mysql";
import { node } from "doorward/node";
import { github, oauth, oidc, providerAccessToken } from "doorward/oauth";
import { pages } from "doorward/pages";
import { passkeys } from "doorward/passkeys";
import { postgres } from "doorward/postgres";
import { redisCounters, redisSessions } from "doorward/redis";
import { roles } from "doorward/roles";
import { named, urlFor } from "doorward/routing";
import { cookieSessions } from "doorward/sessions";
import { sqlite } from "doorward/sqlite";
import { settled, signInAs, testClock, testMailbox } from "doorward/testing";
import { totp } from "doorward/totp";
import { Hono } from "hono";
import * as v from "valibot";

// What an app implements itself must gain no required member.
const mailer: Mailer = { send: async ({ to, subject, text }) => console.log(to, subject, text) };
const hasher: PasswordHasher = {
  hash: (password) => password,
  verify: (password, hash) => password === hash,
};
const runtime: Runtime = { clientAddress: () => "203.0.113.7" };
const acceptTerms = defineEndpoint({
  name: "acceptTerms",
  method: "POST",
  path: "/accept-terms",
  summary: "Accept the terms",
  input: v.object({ version: v.string() }),
  access: { verified: true },
  answer: { accepted: { type: "boolean" } },
  run(call, { version }) {
    call.context.emit("custom.terms_accepted", userOf(call), { version });
    return { accepted: true };
  },
});
const terms: Feature = { name: "terms", endpoints: [acceptTerms] };

const least = { store: sqlite("file:auth.db"), secret: process.env.CRYPTO_KEY, baseUrl: process.env.APP_URL };
export const variants: AuthOptions[] = [
  least,
  { ...least, store: postgres("postgres://db/app", { poolSize: 5 }), session: { driver: fileSessions() } },
  { ...least, store: () => mysql("mysql://db/app"), session: { driver: redisSessions("redis://cache") } },
  { ...least, runtime, password: { hasher }, rateLimit: { counters: redisCounters("redis://cache") } },
  { ...least, mail: { mailer: testMailbox() }, clock: testClock(), lockout: false },
];

const access = roles({ permissions: ["posts:read", "posts:edit"], roles: { editor: ["posts:*"] } });
const client = { clientId: "id", clientSecret: "secret" };
const providers = [github(client), oidc({ ...client, issuer: "https://id.example.com", keepTokens: true })];
const auth = createAuth({
  ...least,
  runtime: node(),
  features: [pages(), totp(), magicLink(), passkeys(), oauth({ providers }), access, audit(), admin(), terms],
  session: {
    driver: cookieSessions({ cipher: "AES-256-GCM" }),
    idleMs: 1000,
    cookie: { sameSite: "strict" },
  },
  password: { hasher: "argon2id", pepper: ["new", "old"], policy: passwordPolicies.default },
  mail: { mailer, from: "app@example.com" },
  csrf: { formTokens: true },
  guards: { staff: { cookie: { name: "staff" } } },
});
export const plain: Auth = createAuth(least);

const edit = auth.require(
  async (request) => {
    const user: User = request.auth.user;
    const visits: number = request.auth.data.get<number>("visits") ?? 0;
    request.auth.data.set("visits", visits + 1);
    request.auth.flash.set("notice", "Saved");
    const staff: User | null = (await request.auth.guard("staff")).user;
    const token: string | null = await providerAccessToken(auth, { userId: user.id, provider: "oidc" });
    return Response.json([request.auth.session.id, request.auth.can("posts:read"), staff, token]);
  },
  { permission: "posts:edit", fresh: true, redirectTo: "/auth/login" },
);
export const signIn = auth.guest(async (request) => {
  const isIn: boolean = await request.auth.attempt({ username: "ada", password: "…" }, { remember: true });
  return new Response(isIn ? request.auth.csrfToken() : null);
});
export const serve: (request: Request) => Promise<Response> = auth.wrap(auth.rateLimit(edit, { max: 10 }), {
  exclude: ["/health"],
});

const app = new Hono().get("/users/:id", named("users.show"), (c) => c.text(c.req.param("id")));
export const link: string = urlFor(app, "users.show", { id: 7 });

export async function chores(credentials: {
  email: string;
  password: string;
}): Promise<AuthErrorCode | string> {
  const stop: () => void = auth.on("login.failed", ({ at, userId }) => console.log(at.getTime(), userId));
  try {
    const user: User = await auth.createUser({ ...credentials, emailVerified: true });
    await access.grantRole(auth, { email: user.email }, "editor");
    await auth.handler(new Request("/", { headers: (await signInAs(auth, user.email)).headers }));
    const browser = createClient();
    await browser.login(credentials);
    const email: string = (await browser.me()).user.email;
    return (await auth.authenticateUser({ ...credentials, email })).token;
  } catch (error) {
    if (error instanceof AuthError) return error.code;
    throw error;
  } finally {
    stop();
    await settled(auth);
    await auth.close();
  }
}
