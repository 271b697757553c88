import type { User } from "doorward";
import { type AuthEnv, excludeAuth, rateLimit, requireAuth } from "doorward/hono";
import { roles } from "doorward/roles";
import { authorize, handleErrors, listRoutes, resource, urlFor } from "doorward/routing";
import { type Context, Hono } from "hono";
import { expect, test } from "vitest";
import { ask, routedApp } from "./setup.ts";

const say = (action: string) => (c: Context) => c.text(`${action} ${c.req.param("id") ?? ""}`.trim());
const ACTIONS = ["index", "create", "store", "show", "edit", "update", "destroy"];
const controller = Object.fromEntries(ACTIONS.map((action) => [action, say(action)]));
const as = (_method: string, rest = {}) => ({ form: { ...rest, _method } });

test("a resource has the seven conventional routes, by name", async () => {
  const app = new Hono().route("/posts", resource("posts", controller));
  const routes = ["/", "/create", "POST /", "/7", "/7/edit", "PUT /7", "PATCH /7", "DELETE /7"];
  const answers = routes.map((route) => ask(app, route.replace("/", "/posts/").replace(/\/$/, "")));
  expect((await Promise.all(answers)).join().replaceAll("200 ", "")).toBe(
    "index,create,store,show 7,edit 7,update 7,update 7,destroy 7",
  );
  expect(ACTIONS.map((action) => urlFor(app, `posts.${action}`, { id: 7 })).join()).toBe(
    "/posts,/posts/create,/posts,/posts/7,/posts/7/edit,/posts/7,/posts/7",
  );
});

test("a resource may have any subset, and its own parameter", async () => {
  const names = (app: Hono) => listRoutes(app).map(({ name }) => name);
  expect(names(resource("a", { index: say("index") }))).toEqual(["a.index"]);
  expect(names(resource("a", controller, { only: ["show", "edit"], except: ["edit"] }))).toEqual(["a.show"]);
  const app = resource("a", controller, { param: "slug{[a-z]+}" });
  expect([await ask(app, "/abc/edit"), await ask(app, "/123")]).toEqual(["200 edit", "404 404 Not Found"]);
});

test("a controller may be an instance that inherits from a base class", async () => {
  class Base {
    ok(c: Context, data: object) {
      return c.json({ data });
    }
  }
  class Users extends Base {
    readonly #users = ["Ada"];
    index(c: Context) {
      return this.ok(c, this.#users);
    }
  }
  expect(await ask(resource("users", new Users()), "/")).toBe('200 {"data":["Ada"]}');
});

test("a misspelt action or option is refused", () => {
  for (const options of [
    { middleware: { delete: [] } },
    { only: ["list"] },
    { middlewares: {} },
    { middleware: requireAuth() },
  ])
    expect(() => resource("a", controller, options as never)).toThrow(/Doorward: resource/);
});

test("middleware guards the actions that it is given for", async () => {
  const { app, client, signedIn } = await routedApp();
  app.route("/posts", resource("posts", controller, { middleware: { store: requireAuth() } }));
  app.route(
    "/notes",
    resource("notes", controller, { middleware: { all: requireAuth(), show: excludeAuth() } }),
  );
  const guest = client();
  const answers = [guest.get("/posts"), guest.post("/posts"), guest.get("/notes"), guest.get("/notes/1")];
  expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 401, 401, 200]);
  expect((await guest.get("/notes/create")).status).toBe(401);
  expect((await (await signedIn()).post("/posts")).text).toBe("store");
});

test("_method turns a form's POST into an update or a delete, and leaves the body readable", async () => {
  const { app, client } = await routedApp();
  const update = async (c: Context) => c.text(`${c.req.param("id")} ${(await c.req.parseBody()).title}`);
  app.route("/posts", resource("posts", { ...controller, update })).post("/posts/search", say("search"));
  const post = (path: string, sent = {}) => client().request("POST", path, sent);
  const body = new FormData();
  body.set("_method", "PATCH");
  body.set("title", "x".repeat(200_000));
  expect((await post("/posts/7", as("put", { title: "New" }))).text).toBe("7 New");
  expect((await post("/posts/7", { body })).text).toHaveLength(200_002);
  expect((await post("/posts/7", as("DELETE"))).text).toBe("destroy 7");
  expect((await post("/posts/7?_method=DELETE")).text).toBe("destroy 7");
  expect((await post("/posts/7", as("GET"))).status).toBe(405);
  expect((await post("/posts/7", { json: { _method: "DELETE" } })).status).toBe(404);
  expect((await post("/posts/search")).text).toBe("search");
  expect((await client().get("/posts/7?_method=DELETE")).text).toBe("show 7");
});

test("_method meets the CSRF check and the middleware of its own action", async () => {
  const { app, client, signedIn } = await routedApp({ csrf: { formTokens: true } });
  const middleware = { update: excludeAuth(), destroy: requireAuth() };
  app
    .route("/posts", resource("posts", controller, { middleware }))
    .post("/posts/*", excludeAuth(), say("other"));
  app.get("/token", (c) => c.text(c.var.auth.csrfToken()));
  const [guest, ada] = [client(), await signedIn()];
  const remove = async (who: typeof ada, headers = {}) => {
    const _csrf = (await who.get("/token")).text;
    return (await who.request("POST", "/posts/7", { ...as("DELETE", { _csrf }), headers })).status;
  };
  expect(await remove(guest)).toBe(401);
  expect(await remove(ada, { origin: "https://elsewhere.example" })).toBe(403);
  expect((await ada.request("POST", "/posts/7", as("DELETE"))).status).toBe(403);
  expect(await remove(ada)).toBe(200);
});

test("an action has one rate limit, by whichever method it is reached", async () => {
  const { app, client } = await routedApp();
  app.route("/posts", resource("posts", controller, { middleware: { update: rateLimit({ max: 2 }) } }));
  const statuses = [];
  for (const method of ["PUT", "PATCH", "POST"])
    statuses.push((await client().request(method, "/posts/7", as("PUT"))).status);
  expect(statuses).toEqual([200, 200, 429]);
});

test("_method does not pass by middleware that the app put on the real method", async () => {
  const { app, client, errors } = await routedApp();
  handleErrors(app);
  app.delete("/posts/*", requireAuth()).on(["POST", "DELETE"], "/notes/*", (_c, next) => next());
  app.route("/posts", resource("posts", controller)).route("/notes", resource("notes", controller));
  expect((await client().request("POST", "/posts/7", as("DELETE"))).status).toBe(500);
  expect(String(errors)).toContain("Move that into the middleware of posts.destroy");
  expect((await client().request("POST", "/posts/7", as("PUT"))).text).toBe("update 7");
  expect((await client().request("POST", "/notes/7", as("DELETE"))).text).toBe("destroy 7");
});

test("authorize loads the record, and refuses all but those whom its test allows", async () => {
  const { app, client, signedIn, eventTypes } = await routedApp();
  const find = async (c: Context) => (c.req.param("id") === "1" ? { owner: "ada@example.com" } : null);
  const own = authorize({ find, allow: (c, post) => post.owner === c.var.auth.user?.email });
  app.get("/posts/:id", own, (c) => c.json(c.var.record));
  app.get("/vague", authorize({ allow: () => "yes" as never }), say("vague"));
  const [ada, bob] = [await signedIn(), await signedIn("bob@example.com")];
  expect((await ada.get("/posts/1")).body).toEqual({ owner: "ada@example.com" });
  expect((await ada.get("/posts/2")).status).toBe(404);
  expect((await client().get("/posts/1")).status).toBe(401);
  expect((await bob.get("/posts/1")).status).toBe(403);
  expect(eventTypes()).toContain("access.denied");
  expect((await ada.get("/vague")).status).toBe(403);
});

test("authorize asks roles() about a permission on the record", async () => {
  const policies = { "posts:edit": (user: User, post: { owner: string }) => post.owner === user.email };
  const { app, signedIn } = await routedApp({ features: [roles({ policies })] });
  const edit = authorize({ find: (c) => ({ owner: c.req.param("id") }), allow: "posts:edit" });
  app.route("/posts", resource<AuthEnv>("posts", controller, { middleware: { edit } }));
  const ada = await signedIn();
  expect((await ada.get("/posts/ada@example.com/edit")).status).toBe(200);
  expect((await ada.get("/posts/bob@example.com/edit")).status).toBe(403);
});
