import { AuthError, type AuthOptions } from "doorward";
import {
  type AuthEnv,
  authMiddleware,
  excludeAuth,
  guestOnly,
  optionalAuth,
  rateLimit,
  requireAuth,
} from "doorward/hono";
import { type Context, Hono, type Next } from "hono";
import { setCookie } from "hono/cookie";
import { expect, test } from "vitest";
import { appsOnOneStore, COOKIE, cookieLine, login, outcome } from "../accounts/setup.ts";
import { EMAIL, HOUR, PASSWORD } from "../support/app.ts";

const open = appsOnOneStore();
const FOREIGN = { origin: "https://elsewhere.example" };
const who = (c: Context<AuthEnv>) => c.json({ email: c.var.auth.user?.email ?? null });
const passOn = (_c: Context, next: Next) => next();

async function honoApp(options: Partial<AuthOptions> = {}, hono = new Hono<AuthEnv>()) {
  const app = await open(options);
  hono.use(authMiddleware(app.auth, { exclude: ["/hooks/*"] }));
  app.fetch = (request, peer) => hono.fetch(request, peer as object);
  /** What a guest gets for each `METHOD /path`. */
  const statuses = (...routes: string[]) =>
    Promise.all(
      routes.map(async (route) => {
        const [path, method = "GET"] = route.split(" ").reverse();
        return (await app.client().request(method, path!)).status;
      }),
    );
  return Object.assign(app, { hono, statuses });
}

test("the middleware serves the built-in routes, and the guards sort guests from users", async () => {
  const app = await honoApp();
  app.hono
    .get("/required", requireAuth(), who)
    .get("/sent", requireAuth({ redirectTo: "/in" }), who)
    .get("/optional", optionalAuth(), who)
    .get("/in", guestOnly({ redirectTo: "/home" }), who)
    .get("/editors", requireAuth({ role: "editor" }), who);
  const visit = (client: ReturnType<typeof app.client>) =>
    Promise.all(
      ["/required", "/sent?a=b", "/optional", "/in", "/editors", "/nothing"].map(async (path) => {
        const { headers, body, status } = await client.get(path);
        return headers.get("location") ?? body?.email ?? status;
      }),
    );
  expect(await visit(app.client())).toEqual([401, "/in?redirect=%2Fsent%3Fa%3Db", 200, 200, 401, 404]);
  expect(await visit(await app.signedIn())).toEqual([EMAIL, EMAIL, EMAIL, "/home", 403, 404]);
});

test("the CSRF check covers JSON and routes that excludeAuth opens, but not the middleware's exclusions", async () => {
  const { hono, client } = await honoApp();
  hono.use("/notes", requireAuth()).post("/notes", excludeAuth(), who).post("/hooks/pay", who);
  const outcomes = [];
  for (const path of ["/api/auth/login", "/notes", "/hooks/pay"])
    outcomes.push(outcome(await client().post(path, {}, FOREIGN)));
  expect(outcomes).toEqual(["403 csrf_failed", "403 csrf_failed", "200"]);
});

test("excludeAuth opens one route and method in a group, which still sees its user", async () => {
  const app = await honoApp();
  app.hono
    .use("/admin/*", requireAuth(), passOn)
    .get("/admin/help", passOn, excludeAuth(), who)
    .post("/admin/help", who)
    .get("/admin/help/more", who)
    .get("/admin/strict", excludeAuth(), requireAuth(), who)
    .get("/admin/optional", optionalAuth(), who)
    .get("/admin/:id", who);
  expect(await app.statuses("/admin/help", "HEAD /admin/help")).toEqual([200, 200]);
  const shut = [
    "POST /admin/help",
    "/admin/help/more",
    "/admin/strict",
    "/admin/optional",
    "/admin/7",
    "/admin",
    "/admin/7?/admin/help",
  ];
  expect(await app.statuses(...shut)).toEqual(shut.map(() => 401));
  expect((await (await app.signedIn()).get("/admin/help")).body).toEqual({ email: EMAIL });
});

test("excludeAuth does not open a route that answers before it, or one that it falls through to", async () => {
  const app = await honoApp();
  app.hono
    .use(requireAuth())
    .get("/a/:id", who)
    .get("/a/help", excludeAuth(), who)
    .all("/b/:id", who)
    .get("/b/help", excludeAuth(), who)
    .get("/c/:page", excludeAuth(), async (c, next) =>
      c.req.param("page") === "help" ? c.text("Help") : next(),
    )
    .get("/c/secret", who)
    .get("/d/:page", excludeAuth(), passOn)
    .mount("/d", () => new Response("secret"));
  expect(await app.statuses("/a/help", "/b/help", "/c/secret", "/d/secret", "/c/help")).toEqual([
    401, 401, 401, 401, 200,
  ]);
});

test("given to app.use, excludeAuth opens what its pattern covers", async () => {
  const app = await honoApp();
  app.hono.use(requireAuth()).use("/public/*", excludeAuth()).get("/public/a", who).get("/b", who);
  expect(await app.statuses("/public/a", "/b")).toEqual([200, 401]);
});

test("guards and excludeAuth reach into a sub-app that has its own error handler", async () => {
  const app = await honoApp();
  const inner = new Hono<AuthEnv>()
    .use(requireAuth())
    .get("/open", excludeAuth(), who)
    .get("/shut", who)
    .onError((_error, c) => c.text("Members only", 418));
  app.hono.use("/outer/*", requireAuth()).route("/outer", inner).route("/alone", inner);
  expect(await app.statuses("/outer/open", "/outer/shut", "/alone/open", "/alone/shut")).toEqual([
    200, 401, 200, 418,
  ]);
});

test("stacked middleware, a second authMiddleware and wrap around it all share one look-up and one cookie", async () => {
  const app = await honoApp();
  app.hono.use(authMiddleware(app.auth), optionalAuth(), requireAuth()).get("/", requireAuth(), who);
  const client = await app.signedIn();
  for (app.fetch of [app.fetch, app.auth.wrap(app.fetch)]) {
    app.clock.advance(HOUR);
    app.tap.calls.length = 0;
    const { body, headers } = await client.get("/");
    expect([body.email, headers.getSetCookie().length, app.tap.calls]).toEqual([
      EMAIL,
      1,
      ["findSessions", "updateSession"],
    ]);
  }
});

test.each<[string, (c: Context) => Response, number]>([
  ["Hono's", (c) => c.text("ok"), 200],
  ["its own", () => new Response("ok"), 200],
  ["an immutable", () => Response.redirect("http://localhost/next"), 302],
])("a handler that signs in and returns %s response sends the cookie", async (_name, respond, status) => {
  const app = await honoApp();
  await app.addUser();
  app.hono.post("/in", async (c) => {
    await c.var.auth.attempt(await c.req.json());
    return respond(c);
  });
  const answer = await app.client().post("/in", { email: EMAIL, password: PASSWORD });
  expect([answer.status, answer.headers.get("cache-control")]).toEqual([status, "no-store"]);
  expect(cookieLine(answer)).toBeDefined();
});

test("what earlier middleware sets survives beside our cookie, and cannot make it cacheable", async () => {
  const outer = new Hono<AuthEnv>().use((c, next) => {
    c.res.headers.set("cache-control", "public");
    c.header("x-request-id", "7");
    setCookie(c, "theme", "dark");
    return next();
  });
  const app = await honoApp({}, outer);
  outer.get("/", who);
  await app.addUser();
  const client = app.client();
  const signedIn = await login(client);
  app.clock.advance(HOUR);
  for (const answer of [signedIn, await client.get("/")]) {
    expect([answer.headers.get("cache-control"), answer.headers.get("x-request-id")]).toEqual([
      "no-store",
      "7",
    ]);
    expect([cookieLine(answer), cookieLine(answer, "theme")]).toEqual([
      expect.any(String),
      "theme=dark; Path=/",
    ]);
  }
});

test("the app's error handler gets refusals and its own errors, and its answer gets our cookie", async () => {
  const app = await honoApp();
  app.hono.onError((error, c) => c.text(error instanceof AuthError ? error.code : error.message, 418));
  app.hono.get("/private", requireAuth(), who).get("/broken", async (c) => {
    await c.var.auth.regenerate();
    throw new Error("broken");
  });
  const client = await app.signedIn();
  expect((await app.client().get("/private")).text).toBe("unauthorized");
  expect((await client.post("/private", {}, { ...FOREIGN, accept: "text/html" })).text).toBe("csrf_failed");
  expect([(await client.get("/broken")).text, (await client.get("/private")).body.email]).toEqual([
    "broken",
    EMAIL,
  ]);
});

test("a store failure is a 503 that reaches onError once and no handler", async () => {
  const app = await honoApp();
  app.hono.get("/", who);
  const client = await app.signedIn();
  app.tap.failing = ["*"];
  expect([outcome(await client.get("/")), app.errors.length, client.cookies.has(COOKIE)]).toEqual([
    "503 store_unavailable",
    1,
    true,
  ]);
});

test("a guard without authMiddleware, and a handler that returns nothing, are errors", async () => {
  const say = (error: Error, c: Context) => c.text(error.message, 500);
  const bare = new Hono().get("/", requireAuth(), (c) => c.text("reached")).onError(say);
  expect(await (await bare.request("/")).text()).toMatch(/add app.use\(authMiddleware\(auth\)\)/);
  expect(() => authMiddleware({} as never)).toThrow(/what createAuth\(\) returned/);
  const app = await honoApp();
  app.hono.get("/", async () => {}).onError(say);
  expect(await app.statuses("/")).toEqual([500]);
});

test("a named guard shows its own session to what follows it", async () => {
  const app = await honoApp({ guards: { kiosk: {} } });
  app.hono
    .post("/kiosk", guestOnly({ guard: "kiosk" }), async (c) =>
      c.json(await c.var.auth.attempt(await c.req.json())),
    )
    .get("/kiosk", requireAuth({ guard: "kiosk" }), who)
    .get("/", who);
  await app.addUser();
  const client = app.client();
  await client.post("/kiosk", { email: EMAIL, password: PASSWORD });
  expect([(await client.get("/kiosk")).body.email, (await client.get("/")).body.email]).toEqual([
    EMAIL,
    null,
  ]);
});

test("a rate limit belongs to its route's pattern, not to a path", async () => {
  const app = await honoApp();
  app.hono.get("/a/:id", rateLimit({ max: 1 }), who).get("/b", rateLimit({ max: 1 }), who);
  expect(await app.statuses("/a/1")).toEqual([200]);
  expect(await app.statuses("/a/2", "/%61/1", "HEAD /a/1", "/b")).toEqual([429, 429, 429, 200]);
});
