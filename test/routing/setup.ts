import type { AuthOptions } from "doorward";
import { type AuthEnv, authMiddleware } from "doorward/hono";
import { routing } from "doorward/routing";
import { Hono } from "hono";
import { testApp } from "../support/app.ts";

export const HTML = { accept: "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8" };

/** `testApp` in front of an empty Hono app, to which the test adds routes. */
export async function routedApp(options: Partial<AuthOptions> = {}) {
  const base = await testApp(options);
  const app = new Hono<AuthEnv>();
  app.use(routing(app), authMiddleware(base.auth));
  base.fetch = (request, peer) => app.fetch(request, peer as object);
  return Object.assign(base, { app });
}

/** The status and the text of an answer, as one string. */
export async function ask(app: Pick<Hono, "request">, route: string) {
  const [path, method = "GET"] = route.split(" ").reverse();
  const response = await app.request(path!, { method });
  return `${response.status} ${response.headers.get("location") ?? (await response.text())}`;
}
