import type { Context, MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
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
  return routes.slice(0, markedAt).every(({ handler, method, path }) => {
    const isOnTheWay = method === "ALL" || (method === marked.method && path === marked.path);
    return isOnTheWay && isMiddleware(findTargetHandler(handler));
  });
}
