import type { AuthOptions } from "doorward";
import { expect, test } from "vitest";
import { appsOnOneStore, COOKIE, cookieLine, login, OTHER, whoIs } from "../accounts/setup.ts";
import { EMAIL, HOUR } from "../support/app.ts";

const open = appsOnOneStore();
const HTTPS = "https://www.example.com";

test.each<[Partial<AuthOptions>, string]>([
  [{ baseUrl: HTTPS }, "__Host-doorward_session=…; Max-Age=86400; Path=/; HttpOnly; Secure; SameSite=Lax"],
  [
    { baseUrl: HTTPS, session: { cookie: { name: "sid", domain: "example.com", sameSite: "none" } } },
    "__Secure-sid=…; Max-Age=86400; Path=/; Domain=example.com; HttpOnly; Secure; SameSite=None",
  ],
  [
    {
      baseUrl: HTTPS,
      session: { cookie: { secure: false, httpOnly: false, path: "/api", sameSite: "strict" } },
    },
    "doorward_session=…; Max-Age=86400; Path=/api; SameSite=Strict",
  ],
])("the options %j set, and later clear, %s", async (options, expected) => {
  const app = await open(options);
  await app.addUser();
  const client = app.client();
  const [line] = (await login(client)).headers.getSetCookie();
  expect(line!.replace(/=[\w-]{43}/, "=…")).toBe(expected);
  expect(await whoIs(client)).toBe(EMAIL);
  expect((await client.api("/logout")).headers.getSetCookie()).toEqual([
    expected.replace("…", "").replace("86400", "0"),
  ]);
});

test("over https, the token under the unprefixed name signs nobody in", async () => {
  const app = await open({ baseUrl: HTTPS });
  const token = (await app.signedIn()).cookies.get(`__Host-${COOKIE}`);
  expect((await app.client().get("/private", { cookie: `${COOKIE}=${token}` })).status).toBe(401);
});

test("other cookies, however malformed or alike, neither break nor shadow ours", async () => {
  const app = await open();
  const ours = `${COOKIE}=${(await app.signedIn()).cookies.get(COOKIE)}`;
  const theirs = (await app.signedIn(OTHER)).cookies.get(COOKIE);
  for (const other of [
    'a=%E0%A4%A; ; =; b; c="open; d={"e":1}; \xff=\xfe',
    `x${COOKIE}=${theirs}`,
    `${COOKIE}_old=${theirs}`,
    `${COOKIE.toUpperCase()}=${theirs}`,
    `a=b, ${COOKIE}=${theirs}`,
    `a=${COOKIE}=${theirs}`,
    `\xa0${COOKIE}=${theirs}`,
    `${COOKIE}=; ${COOKIE}=junk`,
    `${COOKIE}=${"A".repeat(43)}`,
  ]) {
    for (const cookie of [`${other}; ${ours}`, `${ours};${other}`]) {
      expect((await app.client().get("/private", { cookie })).body, cookie).toEqual({ email: EMAIL });
    }
  }
});

test("of two live cookies neither counts, and signing in ends both", async () => {
  const app = await open();
  const holders = [await app.signedIn(), await app.signedIn(OTHER)];
  const victim = app.client();
  victim.headers.cookie = holders.map(({ cookies }) => `${COOKIE}=${cookies.get(COOKIE)}`).join("; ");
  expect(await whoIs(victim)).toBeNull();
  expect((await login(victim)).status).toBe(200);
  expect(await Promise.all(holders.map(whoIs))).toEqual([null, null]);
});

/** The answer to a request that is due for renewal, when the handler returns this response. */
async function renewing(response: Response) {
  const app = await open();
  const cookie = `${COOKIE}=${(await app.signedIn()).cookies.get(COOKIE)}`;
  app.clock.advance(HOUR);
  return app.auth.wrap(() => response)(new Request("http://localhost/", { headers: { cookie } }));
}

test("our cookie joins the app's, and takes the answer out of every cache", async () => {
  const headers = new Headers({
    "cache-control": "public",
    "cdn-cache-control": "max-age=60",
    "surrogate-control": "max-age=60",
  });
  const own = ["a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT", "b=2"];
  for (const line of own) headers.append("set-cookie", line);
  const answer = await renewing(new Response("body", { status: 418, statusText: "Teapot", headers }));
  expect(answer.headers.getSetCookie()).toEqual([...own, cookieLine(answer)]);
  expect([...answer.headers].filter(([name]) => name.endsWith("-control"))).toEqual([
    ["cache-control", "no-store"],
  ]);
  expect([answer.status, answer.statusText, await answer.text()]).toEqual([418, "Teapot", "body"]);
});

test("an immutable response gets our cookie, and one that the app reuses does not keep it", async () => {
  const redirect = await renewing(Response.redirect("http://localhost/next", 307));
  expect([redirect.status, redirect.headers.get("location")]).toEqual([307, "http://localhost/next"]);
  expect(cookieLine(redirect)).toBeDefined();
  const reused = new Response(null, { status: 204 });
  expect(cookieLine(await renewing(reused))).toBeDefined();
  expect([...reused.headers]).toEqual([]);
});

test("a 101 is returned untouched", async () => {
  // Node's own constructor refuses the status that Workers and Deno answer an upgrade with.
  const upgrade = Object.defineProperty(new Response(), "status", { value: 101 });
  expect(await renewing(upgrade)).toBe(upgrade);
  expect([...upgrade.headers]).toEqual([]);
});

test("an answer that gets no cookie is the handler's own, with its own caching", async () => {
  const app = await open();
  const cookie = `${COOKIE}=${(await app.signedIn()).cookies.get(COOKIE)}`;
  const own = new Response(null, { headers: { "cache-control": "max-age=60" } });
  expect(await app.auth.wrap(() => own)(new Request("http://localhost/", { headers: { cookie } }))).toBe(own);
  expect([...own.headers]).toEqual([["cache-control", "max-age=60"]]);
});
