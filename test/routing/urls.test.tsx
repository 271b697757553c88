/** @jsxImportSource hono/jsx */
import { excludeAuth, requireAuth } from "doorward/hono";
import { host, listRoutes, named, redirect, routing, urlFor, view } from "doorward/routing";
import fc from "fast-check";
import { type Context, Hono } from "hono";
import type { PropsWithChildren } from "hono/jsx";
import { jsxRenderer, useRequestContext } from "hono/jsx-renderer";
import { expect, test } from "vitest";
import { ask, routedApp } from "./setup.ts";

const echo = (c: Context) => c.json(c.req.param());

function sample() {
  const app = new Hono();
  app.use(routing(app));
  const users = new Hono().onError((_error, c) => c.text("own", 500));
  users.get("/", named("users.index"), echo).get("/:id{[0-9]+}", named("users.show"), echo);
  app.route("/teams/:team", new Hono().route("/users", users));
  app.get("/tags/:tag", named("tag"), echo).get("/files/:path{.+}", named("file"), echo);
  app.get("/archive/:year?", named("archive"), echo).get("/docs/*", named("docs"), echo);
  app.get("/keys/:key{[a-f0-9]{2}-[a-f0-9]{2}}", named("key"), echo);
  return app;
}

test("a named route's URL has its prefixes, parameters and query", () => {
  const app = sample();
  expect(urlFor(app, "users.index", { team: "a b" })).toBe("/teams/a%20b/users");
  expect(urlFor(app, "users.show", { team: "x", id: 0 }, { q: "a&b", tag: [1, 2], no: undefined })).toBe(
    "/teams/x/users/0?q=a%26b&tag=1&tag=2",
  );
  expect([urlFor(app, "archive"), urlFor(app, "archive", { year: 2030 })]).toEqual([
    "/archive",
    "/archive/2030",
  ]);
  expect([urlFor(app, "docs"), urlFor(app, "docs", { "*": "a/b?" })]).toEqual(["/docs", "/docs/a/b%3F"]);
  expect(urlFor(app, "key", { key: "ab-12" })).toBe("/keys/ab-12");
});

test("an unknown name, a missing parameter and a broken constraint throw", () => {
  const app = sample();
  expect(() => urlFor(app, "nothing")).toThrow(/no route is named "nothing"/);
  expect(() => urlFor(app, "users.show", { id: 1 })).toThrow(/"team".*is missing/);
  expect(() => urlFor(app, "users.show", { team: "x", id: "1x" })).toThrow(/"id".*does not match/);
  expect(() => urlFor(app, "key", { key: "abc-12" })).toThrow(/does not match/);
  for (const tag of [".", "..", "\ud800"])
    expect(() => urlFor(app, "tag", { tag })).toThrow(/does not match/);
  for (const path of ["/example.com", "a/../b"]) expect(() => urlFor(app, "file", { path })).toThrow();
});

test("any value comes back from its URL as it went in", async () => {
  const app = sample();
  const value = fc.string({ unit: fc.constantFrom(..."a2F5%?#&+ \\.:@é😀"), minLength: 1 });
  await fc.assert(
    fc.asyncProperty(value, async (text) => {
      const [tag, path] = [`${text}/${text}`, `a${text}/b${text}`];
      expect(await (await app.request(urlFor(app, "tag", { tag }))).json()).toEqual({ tag });
      expect(await (await app.request(urlFor(app, "file", { path }))).json()).toEqual({ path });
    }),
    { seed: 1 },
  );
});

test("two routes with one name are an error, and one route with two methods is not", () => {
  const app = new Hono().on(["PUT", "PATCH"], "/a", named("a"), echo);
  expect(urlFor(app, "a")).toBe("/a");
  app.get("/b", named("a"), echo);
  expect(() => urlFor(app, "a")).toThrow('two routes are named "a": /a and /b');
  expect(() => listRoutes(app)).toThrow("two routes");
});

test("a handler redirects to a named route", async () => {
  const app = sample().get("/account", (c) => c.redirect(urlFor(c, "tag", { tag: "me" })));
  expect(await ask(app, "/account")).toBe("302 /tags/me");
  const bare = new Hono()
    .get("/", (c) => c.text(urlFor(c, "x")))
    .onError((error, c) => c.text(error.message));
  expect(await ask(bare, "/")).toContain("app.use(routing(app))");
});

test("a redirect route passes on its parameters and the query", async () => {
  const app = sample()
    .get("/old/page", redirect("/new/page#top", 301))
    .get("/old/:tag", redirect("/tags/:tag?from=old"))
    .get("/members/:team/:id", redirect("users.show", 308))
    .get("/away", redirect("https://example.com/there"))
    .get("/up/:rest{.+}", redirect("/:rest"));
  expect(await ask(app, "/old/page?a=$&")).toBe("301 /new/page?a=$&#top");
  expect(await ask(app, "/old/a%20b?x=1")).toBe("302 /tags/a%20b?from=old");
  expect(await ask(app, "/members/x/1")).toBe("308 /teams/x/users/1");
  expect(await ask(app, "/members/x/one")).toMatch(/^404/);
  expect(await ask(app, "/away")).toBe("302 https://example.com/there");
  expect(await ask(app, "/up//example.com")).toBe("302 /%2Fexample.com");
});

test("a view route is drawn in a layout, and can link to named routes", async () => {
  const Hello = ({ name }: { name: string }) => (
    <a href={urlFor(useRequestContext(), "tag", { tag: name })}>{name}</a>
  );
  const Plain = ({ children }: PropsWithChildren) => <aside>{children}</aside>;
  const app = sample().use(jsxRenderer(({ children }) => <main>{children}</main>));
  app.get("/hello/:name", view(Hello)).get("/plain/:name", view(Hello, Plain));
  app.get("/props", (c) => c.render(<Hello name="Ada" />));
  expect(await ask(app, "/hello/%3Cb%3E")).toBe(
    '200 <!DOCTYPE html><main><a href="/tags/%3Cb%3E">&lt;b&gt;</a></main>',
  );
  expect(await ask(app, "/plain/a")).toBe('200 <!DOCTYPE html><aside><a href="/tags/a">a</a></aside>');
  expect(await ask(app, "/props")).toContain('<main><a href="/tags/Ada">Ada</a></main>');
});

test("a host group, with its middleware, serves one hostname only", async () => {
  const admin = new Hono().use(async (c, next) => (c.req.query("key") ? next() : c.text("no key", 403)));
  admin.get("/dashboard/:tab", named("panel"), echo);
  const app = sample().route("/admin", host("Admin.Example.com", admin));
  app.get("/admin/*", (c) => c.text(urlFor(c, "panel", { tab: 1 })));
  expect(await ask(app, "http://admin.example.com.:8080/admin/dashboard/a?key=1")).toBe('200 {"tab":"a"}');
  expect(await ask(app, "http://admin.example.com/admin/dashboard/a")).toBe("403 no key");
  expect(await ask(app, "http://admin.example.com/admin/x?key=1")).toBe("200 /admin/dashboard/1");
  expect(await ask(app, "http://example.com:81/admin/dashboard/a")).toBe(
    "200 //admin.example.com:81/admin/dashboard/1",
  );
  expect(listRoutes(app)).toContainEqual({
    method: "GET",
    path: "/admin/dashboard/:tab",
    name: "panel",
    host: "admin.example.com",
  });
  expect(() => host("https://example.com", admin)).toThrow("no scheme or port");
});

test("excludeAuth on one host opens nothing on another", async () => {
  const { app, client } = await routedApp();
  app.use(requireAuth());
  app.route("/", host("open.example", new Hono().get("/a", excludeAuth(), echo)));
  app.route("/", host("shut.example", new Hono().get("/b", echo)));
  app.get("/a", echo).get("/b", excludeAuth(), echo);
  const statuses = ["open.example/a", "shut.example/a", "open.example/b", "shut.example/b"].map(
    async (place) => (await client().get(`http://${place}`)).status,
  );
  expect(await Promise.all(statuses)).toEqual([200, 401, 200, 401]);
});
