import fc from "fast-check";
import { expect, test } from "vitest";
import { appsOnOneStore, login, outcome, whoIs } from "../accounts/setup.ts";
import { EMAIL, PASSWORD } from "../support/app.ts";
import { BASE_URL } from "../support/client.ts";

const open = appsOnOneStore();
const TRUSTED = "https://app.example.com";
const FOREIGN = "https://elsewhere.example";
const REFUSED = "403 csrf_failed";
const credentials = { email: EMAIL, password: PASSWORD };

test.each<[Record<string, string>, string]>([
  [{}, "200"],
  [{ origin: BASE_URL }, "200"],
  [{ "sec-fetch-site": "same-origin", origin: "null" }, "200"],
  [{ "sec-fetch-site": "none" }, "200"],
  [{ "sec-fetch-site": "cross-site", origin: TRUSTED }, "200"],
  [{ origin: FOREIGN }, REFUSED],
  [{ origin: "null" }, REFUSED],
  [{ origin: "http://localhost:4001" }, REFUSED],
  [{ origin: "http://app.example.com" }, REFUSED],
  [{ origin: `${TRUSTED}.elsewhere.example` }, REFUSED],
  [{ "sec-fetch-site": "cross-site" }, REFUSED],
  [{ "sec-fetch-site": "same-site", origin: "https://blog.example.com" }, REFUSED],
  [{ origin: FOREIGN, "x-forwarded-host": "elsewhere.example", "x-forwarded-proto": "https" }, REFUSED],
])("an unsafe request with %j gets %s, at sign-in and on the app's routes", async (headers, expected) => {
  const client = await (await open({ trustedOrigins: [TRUSTED] })).signedIn();
  expect(outcome(await client.post("/api/auth/login", credentials, headers))).toBe(expected);
  for (const method of ["POST", "PUT", "PATCH", "DELETE"]) {
    expect(outcome(await client.request(method, "/private", { headers }))).toBe(expected);
  }
  expect(outcome(await client.get("/private", headers))).toBe("200");
});

test("no content type, guard or mounting gets a cross-origin request through", async () => {
  const app = await open();
  const { auth } = app;
  const client = await app.signedIn();
  const reached = () => new Response("reached");
  const { handler, handlers } = auth;
  for (app.fetch of [
    handler,
    handlers.logout,
    auth.wrap(reached),
    auth.require(reached),
    auth.optional(reached),
    auth.guest(reached),
  ]) {
    for (const type of ["application/json", "text/plain", "application/x-www-form-urlencoded", "image/png"]) {
      const headers = { origin: FOREIGN, "content-type": type };
      expect(outcome(await client.request("POST", "/api/auth/logout", { body: "{}", headers }))).toBe(
        REFUSED,
      );
    }
  }
});

test("an excluded route takes cross-origin posts, but cannot sign anyone in or out with them", async () => {
  const app = await open();
  const client = await app.signedIn();
  app.fetch = app.auth.wrap(
    async ({ url, auth }) => {
      if (url.endsWith("/in")) await auth.attempt(credentials);
      if (url.endsWith("/out")) await auth.logout();
      if (url.endsWith("/data")) auth.data.set("planted", true);
      return new Response();
    },
    { exclude: ["/hooks/*"] },
  );
  const post = async (path: string) => outcome(await client.post(path, {}, { origin: FOREIGN }));
  expect(await post("/hooks/payment")).toBe("200");
  for (const path of ["/hooks/in", "/hooks/out", "/hooks/data", "/other"])
    expect(await post(path)).toBe(REFUSED);
});

test("the check can be switched off", async () => {
  const client = await (await open({ csrf: false })).signedIn();
  expect(outcome(await client.post("/private", {}, { origin: FOREIGN }))).toBe("200");
});

test("only a trusted origin gets CORS, with credentials, on errors and the app's routes too", async () => {
  const app = await open({ trustedOrigins: [`${TRUSTED}/`] });
  const client = await app.signedIn();
  const asking = {
    "access-control-request-method": "PATCH",
    "access-control-request-headers": "x-csrf-token",
  };
  const preflight = (origin: string) =>
    app.client().request("OPTIONS", "/private", { headers: { origin, ...asking } });
  const allowed = await preflight(TRUSTED);
  expect([allowed.status, Object.fromEntries(allowed.headers)]).toMatchObject([
    204,
    { "access-control-allow-methods": "PATCH", "access-control-allow-headers": "x-csrf-token" },
  ]);

  const from = async (origin: string) => [
    await preflight(origin),
    await client.get("/private", { origin }),
    await client.post("/api/auth/login", credentials, { origin }),
    await app.client().get("/api/auth/me", { origin }),
  ];
  const cors = ({ headers }: { headers: Headers }) =>
    ["access-control-allow-origin", "access-control-allow-credentials", "vary"].map((name) =>
      headers.get(name),
    );
  expect((await from(TRUSTED)).map(cors)).toEqual(Array(4).fill([TRUSTED, "true", "Origin"]));
  expect((await from(FOREIGN)).map(cors)).toEqual(Array(4).fill([null, null, "Origin"]));
  expect(cors(await client.get("/private"))).toEqual([null, null, "Origin"]);
});

async function formApp() {
  const app = await open({ csrf: { formTokens: true } });
  await app.addUser();
  app.fetch = app.auth.wrap(async (request) =>
    Response.json(request.method === "GET" ? request.auth.csrfToken() : (await request.text()).length),
  );
  return app;
}

test("a form token is needed, is the session's own, and can come in a header or any kind of body", async () => {
  const app = await formApp();
  const [client, other] = [app.client(), await app.signedIn()];
  const _csrf = (await login(client)).body.csrf_token;
  expect([(await client.get("/form")).body, (await client.api("GET /me")).body.csrf_token]).toEqual([
    _csrf,
    _csrf,
  ]);

  const upload = new FormData();
  upload.append("_csrf", _csrf);
  upload.append("file", new Blob(["x".repeat(200_000)]));
  for (const sent of [
    { headers: { "x-csrf-token": _csrf } },
    { form: { a: "b", _csrf } },
    { json: { _csrf } },
  ]) {
    expect(outcome(await client.request("POST", "/form", sent))).toBe("200");
    expect(outcome(await other.request("POST", "/form", sent))).toBe(REFUSED);
  }
  expect((await client.request("POST", "/form", { body: upload })).body).toBeGreaterThan(200_000);
  expect(outcome(await client.post("/form"))).toBe(REFUSED);
  expect(outcome(await client.api("/logout"))).toBe(REFUSED);
  expect(outcome(await client.post("/form", { _csrf }, { origin: FOREIGN }))).toBe(REFUSED);

  await client.api("/reauthenticate", { password: PASSWORD, _csrf });
  expect(outcome(await client.post("/form", { _csrf }))).toBe(REFUSED);
});

test("a guest's form needs a token that stores nothing and dies at sign-in; a bearer client needs none", async () => {
  const app = await formApp();
  const guest = app.client();
  app.tap.calls.length = 0;
  const _csrf = (await guest.get("/form")).body;
  expect(app.tap.calls).toEqual([]);
  const sent = { form: { ...credentials, _csrf } };
  expect(outcome(await guest.request("POST", "/api/auth/login", { form: credentials }))).toBe(REFUSED);
  expect(outcome(await app.client().request("POST", "/api/auth/login", sent))).toBe(REFUSED);
  expect(outcome(await guest.request("POST", "/api/auth/login", sent))).toBe("200");
  expect(outcome(await guest.request("POST", "/form", sent))).toBe(REFUSED);

  const { token } = await app.auth.authenticateUser(credentials);
  const headers = { authorization: `Bearer ${token}` };
  expect(outcome(await app.client().request("POST", "/form", { form: {}, headers }))).toBe("200");
});

test("the search for a form token gives up on a part with endless headers", async () => {
  const guest = (await formApp()).client();
  const token = (await guest.get("/form")).body;
  const post = (lines: number) =>
    guest.request("POST", "/form", { body: `name="_csrf"\r\n${"a: b\r\n".repeat(lines)}\r\n${token}` });
  expect([outcome(await post(2)), outcome(await post(100))]).toEqual(["200", REFUSED]);
});

async function redirecting() {
  const app = await open({ trustedOrigins: [TRUSTED] });
  const client = await app.signedIn();
  expect(await whoIs(client)).toBe(EMAIL);
  app.fetch = app.auth.guest(() => new Response(), { redirectTo: "/home" });
  return async (target: string) =>
    (await client.get(`/login?redirect=${encodeURIComponent(target)}`)).headers.get("location")!;
}

test("a redirect target keeps its query, and is dropped unless it stays on a trusted origin", async () => {
  const follow = await redirecting();
  for (const target of ["/a?b=c%26d&e=f#g", `${TRUSTED}/a?b=c`]) expect(await follow(target)).toBe(target);
  expect(await follow(`${BASE_URL}/ü?x`)).toBe("/%C3%BC?x");
  for (const target of [
    FOREIGN,
    "//elsewhere.example",
    "/\\elsewhere.example",
    "/\t/elsewhere.example",
    "/.//elsewhere.example",
    "/a/..//elsewhere.example",
    `${BASE_URL}//elsewhere.example`,
    `${BASE_URL}@elsewhere.example`,
    "https:elsewhere.example",
    "javascript:alert(1)",
    `blob:${BASE_URL}/x`,
  ]) {
    expect(await follow(target), target).toBe("/home");
  }
});

test("no spelling of a redirect target leads to another origin", async () => {
  const follow = await redirecting();
  const part = fc.constantFrom(
    "/",
    "\\",
    ".",
    "..",
    "%2e",
    "%2f",
    "@",
    ":",
    "\t",
    "\r\n",
    " ",
    "#",
    "?",
    "x.example",
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom("/", "https://", BASE_URL, TRUSTED),
      fc.array(part),
      async (start, parts) => {
        expect([BASE_URL, TRUSTED]).toContain(new URL(await follow(start + parts.join("")), BASE_URL).origin);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});
