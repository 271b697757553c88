import { createAuth, type Runtime } from "doorward";
import { configFromEnv } from "doorward/env";
import type { ServeOptions } from "doorward/node";
import { createApp } from "./app.tsx";
import { authSettings } from "./auth.ts";
import { Blog } from "./blog.ts";
import { connect } from "./database/connect.ts";
import { readSettings } from "./settings.ts";

type Serve = (
  handler: (request: Request, platform: object) => Response | Promise<Response>,
  options: ServeOptions,
) => unknown;

/** Runs the blog on Node, Bun or Deno. */
export async function start(runtime: Runtime, serve: Serve): Promise<void> {
  const env = readSettings();
  const options = await configFromEnv(env, { ...authSettings(env), runtime });
  const auth = createAuth(options);
  // The blog's tables refer to Doorward's, so those come first.
  await auth.migrate();
  const database = await connect(env.DATABASE_URL);
  const app = createApp(auth, new Blog(database, auth.store), env, options.baseUrl);

  serve(app.fetch, {
    port: Number(env.PORT),
    hostname: env.HOST,
    onListen: (url) => console.log(`Doorstep is at ${options.baseUrl} (listening on ${url})`),
    async onShutdown() {
      await database.close();
      await auth.close();
    },
  });
}
