import type { Auth } from "doorward";
import { authMiddleware } from "doorward/hono";
import { handleErrors, host, mountRoutes, prepareRoutes, routing } from "doorward/routing";
import { Hono } from "hono";
import { except } from "hono/combine";
import { jsxRenderer } from "hono/jsx-renderer";
import { secureHeaders } from "hono/secure-headers";
import type { Blog, BlogEnv } from "./blog.ts";
import * as api from "./routes/api.ts";
import * as avatars from "./routes/avatars.ts";
import * as posts from "./routes/posts.tsx";
import * as site from "./routes/site.tsx";
import { Layout } from "./views/layout.tsx";
import { ErrorPage } from "./views/site.tsx";

const pageHeaders = secureHeaders({
  contentSecurityPolicy: { defaultSrc: ["'self'"], imgSrc: ["'self'", "https:"], baseUri: ["'none'"] },
  // A refused form finds its way back by the Referer.
  referrerPolicy: "same-origin",
  strictTransportSecurity: false,
});

/** The whole blog. Each runtime's entry gives it a database and serves it. */
export function createApp(auth: Auth, blog: Blog, env: object, baseUrl = ""): Hono<BlogEnv> {
  const app = new Hono<BlogEnv>();
  handleErrors(app, { page: (problem, c) => c.render(<ErrorPage {...problem} />) });

  // An IP address has no "www." form.
  const www = baseUrl.replace("://", "://www.");
  if (URL.canParse(www)) {
    const toSite = new Hono().get("*", (c) => c.redirect(c.req.url.replace(/^\w+:\/\/[^/]+/, baseUrl), 301));
    app.route("/", host(new URL(www).hostname, toSite));
  }

  app.use(jsxRenderer(({ children }) => <Layout>{children}</Layout>));
  app.use(routing(app), authMiddleware(auth), except("/api/*", pageHeaders));
  app.use((c, next) => {
    c.set("blog", blog);
    return next();
  });

  // Where there are files, `await discoverRoutes(app, new URL("routes", import.meta.url))` does the same.
  mountRoutes(app, { api, avatars, posts, site });
  prepareRoutes(app, env);
  return app;
}
