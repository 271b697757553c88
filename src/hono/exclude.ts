import type { Context, MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import type { RouterRoute } from "hono/types";
import { findTargetHandler, isMiddleware } from "hono/utils/handler";
import type { User } from "../accounts/user.ts";
import type { AuthEnv } from "./env.ts";
import { appliesTo } from "./marks.ts";

const marker: MiddlewareHandler = (_c, next) => next();

/** Opens one route inside a group that `requireAuth()` protects. The CSRF check still applies. */
export function excludeAuth<GuardUser = User>(): MiddlewareHandler<AuthEnv<GuardUser>> {
  return marker;
}

/**
 * Whether the route that will answer is marked. A marked route that merely matches too does not count:
 * `/admin/:id` would otherwise be opened by an `/admin/help` that was added after it.
 */
export function isRouteExcluded(c: Context): boolean {
  const routes = matchedRoutes(c).filter(
    ({ handler }, index) => index > c.req.routeIndex && appliesTo(handler, c),
  );
  const markedAt = routes.findIndex(({ handler }) => findTargetHandler(handler) === marker);
  const marked = routes[markedAt];
  if (!marked) return false;
  const isOwn = ({ method, path }: RouterRoute): boolean => method === marked.method && path === marked.path;
  const mayPassOn = ({ handler }: RouterRoute): boolean => isMiddleware(findTargetHandler(handler));

  const before = routes.slice(0, markedAt);
  if (!before.every((route) => (route.method === "ALL" || isOwn(route)) && mayPassOn(route))) return false;
  // `app.use(pattern, excludeAuth())` is meant for every route that the pattern covers.
  if (marked.method === "ALL") return true;
  // A marked handler that calls `next()` would take a guest on to a route that is not marked.
  const last = routes.slice(markedAt).find((route) => !isOwn(route) || !mayPassOn(route));
  return last === undefined || isOwn(last);
}
