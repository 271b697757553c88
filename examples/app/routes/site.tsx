import { requireAuth } from "doorward/hono";
import { formState, named, paginate, redirect, urlFor, view } from "doorward/routing";
import { Hono } from "hono";
import type { BlogEnv } from "../blog.ts";
import { About, Dashboard } from "../views/site.tsx";
import { STYLE } from "../views/style.ts";

export default new Hono<BlogEnv>()
  .get("/", redirect("posts.index"))
  .get("/about", named("about"), view(About))
  .get("/style.css", named("style"), (c) => c.body(STYLE, 200, { "content-type": "text/css" }))
  .post("/logout", named("logout"), async (c) => {
    await c.var.auth.logout();
    return c.redirect(urlFor(c, "posts.index"), 303);
  })
  .get("/dashboard", named("dashboard"), requireAuth({ redirectTo: "/auth/login" }), async (c) => {
    const { user } = c.var.auth;
    const page = await paginate(c, { rows: (range) => c.var.blog.list(range, { authorId: user.id }) });
    c.header("cache-control", "no-store");
    return c.render(<Dashboard user={user} page={page} form={formState(c)} />);
  });
