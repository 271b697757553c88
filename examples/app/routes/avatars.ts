import { requireAuth } from "doorward/hono";
import { named, upload, urlFor } from "doorward/routing";
import { Hono } from "hono";
import type { BlogEnv } from "../blog.ts";
import { ID } from "../rules.ts";

export const prefix = "/avatars";

export default new Hono<BlogEnv>()
  .post(
    "/",
    named("avatars.store"),
    requireAuth({ redirectTo: "/auth/login" }),
    upload({ avatar: { maxBytes: 1024 * 1024, types: ["image/*"] } }),
    async (c) => {
      const { auth, blog, files } = c.var;
      await blog.saveAvatar(auth.user.id, files.avatar, (id) => urlFor(c, "avatars.show", { id }));
      auth.flash.set("success", "Your picture is saved.");
      return c.redirect(urlFor(c, "dashboard"), 303);
    },
  )
  .get(`/:${ID}`, named("avatars.show"), async (c) => {
    const avatar = await c.var.blog.findAvatar(c.req.param("id") ?? "");
    if (!avatar) return c.notFound();
    // A new picture gets a new id.
    return c.body(avatar.bytes, 200, { "content-type": avatar.type, "cache-control": "max-age=31536000" });
  });
