import type { Context, Handler, Next } from "hono";
import { findTargetHandler, isMiddleware } from "hono/utils/handler";

/** Runs `handler` where `applies`, and otherwise goes on to the next route. */
export function conditional(handler: Handler, applies: (c: Context) => boolean): Handler {
  const run = (c: Context, next: Next): unknown => (applies(c) ? handler(c, next) : next());
  // Middleware is told from a handler by its number of parameters, and `excludeAuth()` relies on that.
  return isMiddleware(findTargetHandler(handler)) ? run : (...given) => run(...given);
}
