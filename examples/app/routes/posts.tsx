import { requireAuth } from "doorward/hono";
import { formState, paginate, resource, urlFor, validate } from "doorward/routing";
import type { Context } from "hono";
import { createFactory } from "hono/factory";
import type { WriterEnv } from "../blog.ts";
import { anyPost, draftSchema, ID, ownPost } from "../rules.ts";
import { PostForm, PostList, PostPage } from "../views/posts.tsx";

export const prefix = "/posts";

const { createHandlers } = createFactory<WriterEnv>();
const signedIn = requireAuth({ redirectTo: "/auth/login" });

function done<E extends WriterEnv>(c: Context<E>, message: string, url: string): Response {
  c.var.auth.flash.set("success", message);
  return c.redirect(url, 303);
}

export default resource<WriterEnv>(
  "posts",
  {
    async index(c) {
      const page = await paginate(c, { perPage: 10, rows: (range) => c.var.blog.list(range) });
      return c.render(<PostList heading="Latest posts" page={page} />);
    },

    create: (c) => c.render(<PostForm form={formState(c)} />),

    store: createHandlers(validate("form", draftSchema), async (c) => {
      const id = await c.var.blog.create(c.var.auth.user.id, c.req.valid("form"));
      return done(c, "Your post is published.", urlFor(c, "posts.show", { id }));
    }),

    show: createHandlers(anyPost, (c) => c.render(<PostPage post={c.var.record} />)),

    edit: createHandlers(ownPost, (c) => c.render(<PostForm form={formState(c)} post={c.var.record} />)),

    update: createHandlers(ownPost, validate("form", draftSchema), async (c) => {
      const { id } = c.var.record;
      await c.var.blog.update(id, c.req.valid("form"));
      return done(c, "Your changes are saved.", urlFor(c, "posts.show", { id }));
    }),

    destroy: createHandlers(ownPost, async (c) => {
      await c.var.blog.delete(c.var.record.id);
      return done(c, "Your post is deleted.", urlFor(c, "posts.index"));
    }),
  },
  {
    param: ID,
    middleware: { create: signedIn, store: signedIn, edit: signedIn, update: signedIn, destroy: signedIn },
  },
);
