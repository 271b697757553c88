import type { Context, MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import { findTargetHandler, isMiddleware } from "hono/utils/handler";
import type { User } from "../accounts/user.ts";
import type { AuthEnv } from "./env.ts";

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
  const routes = matchedRoutes(c);
  const markedAt = routes.findIndex(
    (route, index) => index > c.req.routeIndex && findTargetHandler(route.handler) === marker,
  );
  const marked = routes[markedAt];
  if (!marked) return false;
  return routes.slice(c.req.routeIndex + 1, markedAt).every(({ handler, method, path }) => {
    const isOnTheWay = method === "ALL" || (method === marked.method && path === marked.path);
    return isOnTheWay && isMiddleware(findTargetHandler(handler));
  });
}
