import { type Auth, createAuth } from "doorward";
import { cloudflare } from "doorward/cloudflare";
import { type D1Binding, d1 } from "doorward/d1";
import { configFromEnv } from "doorward/env";
import { drizzle } from "drizzle-orm/d1";
import type { ExecutionContext, Hono } from "hono";
import { createApp } from "./app.tsx";
import { authSettings } from "./auth.ts";
import { Blog, type BlogEnv } from "./blog.ts";
import { CREATE_TABLES, tables } from "./database/sqlite.ts";

type Bindings = { DB: D1Binding };
type Site = { auth: Auth; app: Hono<BlogEnv> };

async function openSite(env: Bindings): Promise<Site> {
  const options = await configFromEnv(env, {
    ...authSettings(env),
    runtime: cloudflare(),
    store: d1(env.DB),
  });
  const auth = createAuth(options);
  await auth.migrate();
  await env.DB.batch(CREATE_TABLES.map((statement) => env.DB.prepare(statement)));
  const blog = new Blog({ db: drizzle(env.DB), tables }, auth.store);
  return { auth, app: createApp(auth, blog, env, options.baseUrl) };
}

// Only the finished value is shared: a request that awaits another's promise can hang.
let site: Site | undefined;

export default {
  async fetch(request: Request, env: Bindings, context: ExecutionContext): Promise<Response> {
    site ??= await openSite(env);
    return site.app.fetch(request, env, context);
  },

  async scheduled(_event: unknown, env: Bindings): Promise<void> {
    site ??= await openSite(env);
    await site.auth.cleanup();
  },
};
