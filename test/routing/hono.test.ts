import { Hono } from "hono";
import { createMiddleware } from "hono/factory";
import { expect, test } from "vitest";
import { ask, routedApp } from "./setup.ts";

// What the docs leave to Hono itself.

const mark = (name: string) =>
  createMiddleware(async (c, next) => {
    await next();
    c.header("x-passed", name, { append: true });
  });
const passed = async (app: Hono, path: string, method = "GET") =>
  (await app.request(path, { method })).headers.get("x-passed");

test("each verb has a route of its own, and HEAD is answered by GET", async () => {
  const app = new Hono();
  const verbs = ["get", "post", "put", "patch", "delete", "options"] as const;
  for (const verb of verbs) app[verb]("/users", (c) => c.text(verb, 200, { "x-verb": verb }));
  for (const verb of verbs) expect(await ask(app, `${verb.toUpperCase()} /users`)).toBe(`200 ${verb}`);
  const head = await app.request("/users", { method: "HEAD" });
  expect([head.headers.get("x-verb"), await head.text()]).toEqual(["get", ""]);
});

test("CONNECT and TRACE are routed where the server hands them on", async () => {
  const app = new Hono().on(["CONNECT", "TRACE"], "/", (c) => c.text(c.req.method));
  for (const method of ["CONNECT", "TRACE"]) {
    const request = Object.defineProperty(new Request("http://localhost/"), "method", { value: method });
    expect(await (await app.fetch(request)).text()).toBe(method);
  }
});

test("a route takes a list of methods, custom ones too, or all", async () => {
  const app = new Hono()
    .on(["GET", "PURGE"], "/some", (c) => c.text("some"))
    .all("/any", (c) => c.text("any"));
  expect(await ask(app, "PURGE /some")).toBe("200 some");
  expect(await ask(app, "POST /some")).toMatch(/^404/);
  expect(await ask(app, "PURGE /any")).toBe("200 any");
});

test("parameters are read by name and held to their constraints", async () => {
  const app = new Hono()
    .get("/users/:id{[0-9]+}", (c) => c.text(`id ${c.req.param("id")}`))
    .get("/users/:name", (c) => c.text(`name ${c.req.param("name")}`))
    .get("/posts/:post/comments/:comment", (c) => c.json(c.req.param()))
    .get("/posts/:slug{[a-z0-9-]+}", (c) => c.text("slug"))
    .get("/api/:uuid{[a-f0-9]{8}(?:-[a-f0-9]{4}){3}-[a-f0-9]{12}}", (c) => c.text("uuid"));
  expect(await ask(app, "/users/12")).toBe("200 id 12");
  expect(await ask(app, "/users/zo%C3%AB")).toBe("200 name zoë");
  expect(await ask(app, "/posts/1/comments/2")).toBe('200 {"post":"1","comment":"2"}');
  expect(await ask(app, "/posts/a-1")).toBe("200 slug");
  expect(await ask(app, `/api/${crypto.randomUUID()}`)).toBe("200 uuid");
  for (const path of ["/posts/A", "/api/1"]) expect(await ask(app, path)).toMatch(/^404/);
});

test("a handler reads the query, a form and JSON, with defaults", async () => {
  const app = new Hono()
    .get("/", (c) => c.text(c.req.query("sort") ?? "new"))
    .post("/form", async (c) => c.json({ title: "Untitled", ...(await c.req.parseBody()) }))
    .post("/json", async (c) => c.json(await c.req.json(), 201));
  expect([await ask(app, "/"), await ask(app, "/?sort=old")]).toEqual(["200 new", "200 old"]);
  const form = await app.request("/form", { method: "POST", body: new URLSearchParams({ body: "Text" }) });
  expect(await form.json()).toEqual({ title: "Untitled", body: "Text" });
  const json = await app.request("/json", { method: "POST", body: '{"a":1}' });
  expect([json.status, await json.json()]).toEqual([201, { a: 1 }]);
});

test("a handler answers with text, a redirect or no content", async () => {
  const app = new Hono()
    .get("/hi/:name", (c) => c.text(`Hi ${c.req.param("name")}!`))
    .post("/", (c) => c.redirect("/posts", 303))
    .delete("/", (c) => c.body(null, 204));
  expect(await ask(app, "/hi/Ada")).toBe("200 Hi Ada!");
  expect(await ask(app, "POST /")).toBe("303 /posts");
  expect(await ask(app, "DELETE /")).toBe("204 ");
});

test("values set by middleware reach handlers with their types", async () => {
  const app = new Hono<{ Variables: { config: { port: number } } }>();
  app.use((c, next) => {
    c.set("config", { port: 4000 });
    return next();
  });
  app.get("/", (c) => c.text(c.var.config.port.toFixed()));
  expect(await ask(app, "/")).toBe("200 4000");
});

test("middleware applies to an app, a nested group or one route", async () => {
  const v1 = new Hono().use(mark("group")).get("/users", (c) => c.text("users"));
  const app = new Hono().use(mark("app")).route("/api", new Hono().route("/v1", v1));
  app.get("/one", mark("route"), (c) => c.text("one")).get("/plain", (c) => c.text("plain"));
  expect(await passed(app, "/api/v1/users")).toBe("group, app");
  expect(await passed(app, "/one")).toBe("route, app");
  expect(await passed(app, "/plain")).toBe("app");
});

test("a group's prefix may hold a parameter", async () => {
  const task = new Hono().patch("/", (c) => c.text(`updated ${c.req.param("id")}`));
  const app = new Hono().basePath("/tasks").route("/:id", task);
  expect(await ask(app, "PATCH /tasks/7")).toBe("200 updated 7");
});

test("a catch-all takes every path below a prefix, for the methods it names", async () => {
  const app = new Hono().get("/docs/*", mark("cached"), (c) => c.text(c.req.path));
  app.all("/files/*", (c) => c.text("file"));
  for (const path of ["/docs", "/docs/foo/bar.md"]) expect(await ask(app, path)).toBe(`200 ${path}`);
  expect(await passed(app, "/docs/foo.md", "HEAD")).toBe("cached");
  expect(await ask(app, "POST /docs/foo.md")).toMatch(/^404/);
  expect(await ask(app, "PUT /files/a/b")).toBe("200 file");
});

test("a handler knows the user, and leaves a flash message for one later request", async () => {
  const { app, signedIn } = await routedApp();
  app.post("/", (c) => {
    c.var.auth.flash.set("success", `Saved for ${c.var.auth.user?.email}`);
    return c.redirect("/", 303);
  });
  app.get("/", (c) => c.text(c.var.auth.flash.get("success") ?? "nothing"));
  const ada = await signedIn();
  await ada.post("/");
  expect([(await ada.get("/")).text, (await ada.get("/")).text]).toEqual([
    "Saved for ada@example.com",
    "nothing",
  ]);
});

test("a forwarded address counts only from a trusted proxy", async () => {
  const { app, client } = await routedApp({ trustedProxies: ["10.0.0.0/8"] });
  app.get("/", (c) => c.text(c.var.auth.ipAddress ?? ""));
  const forwarded = { "x-forwarded-for": "192.0.2.1, 198.51.100.2" };
  expect((await client("10.0.0.1").get("/", forwarded)).text).toBe("198.51.100.2");
  expect((await client("203.0.113.7").get("/", forwarded)).text).toBe("203.0.113.7");
});
