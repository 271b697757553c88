import type { Context, MiddlewareHandler } from "hono";
import { AuthError } from "../errors.ts";
import type { AuthEnv } from "../hono/env.ts";
import { exchangeOf } from "../hono/middleware.ts";
import { can, type Permission } from "../http/access.ts";
import { checkRequireOptions } from "../http/guards.ts";
import { VisitorAuth } from "../http/request-auth.ts";

type MaybeLater<Value> = Value | Promise<Value>;

/**
 * Loads what a route acts on into `c.var.record`, or answers 404. Then asks a permission of `roles()`, or a
 * test of your own: unless the answer is `true`, a guest gets 401 and a user 403.
 */
export function authorize<Found = undefined>(
  rule: Permission | ((c: Context<AuthEnv>, record: NoInfer<Found>) => MaybeLater<boolean>),
  find?: (c: Context) => MaybeLater<Found | null | undefined>,
): MiddlewareHandler<{ Variables: { record: Found } }> {
  return async (c: Context, next) => {
    const exchange = exchangeOf(c);
    const visitor = VisitorAuth.visitorOf(c.get("auth")) ?? exchange.visitor;
    if (typeof rule === "string") checkRequireOptions(exchange.context.config, { permission: rule });
    // A change of rights applies at once, so the client's copy of a session will not do.
    await exchange.admit(visitor, true);

    const record = await find?.(c);
    if (find && (record === null || record === undefined)) throw new AuthError("not_found");
    const verdict = typeof rule === "string" ? can(visitor, rule, record) : await rule(c, record as Found);
    if (verdict !== true) {
      if (!visitor.account) throw new AuthError(visitor.hasExpired ? "session_expired" : "unauthorized");
      exchange.context.emit("access.denied", visitor.account, {
        needs: typeof rule === "string" ? rule : "authorize",
      });
      throw new AuthError("forbidden");
    }
    c.set("record", record);
    await next();
  };
}
