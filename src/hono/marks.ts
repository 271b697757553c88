import type { Context } from "hono";
import { COMPOSED_HANDLER } from "hono/utils/constants";

/** On a handler that only some requests for its path reach: tells whether this one does. */
export const APPLIES: unique symbol = Symbol("doorward.applies");

/** The context variable that names an action which several methods lead to. */
export const ACTION = "doorward.action";

/** The values under `key` on a handler, and on those that Hono or Doorward have wrapped in it. */
export function marksOf<Value>(handler: object, key: symbol): Value[] {
  const { [key]: value, [COMPOSED_HANDLER]: inner } = handler as Record<symbol | string, unknown>;
  const marks = inner ? marksOf<Value>(inner, key) : [];
  return value === undefined ? marks : [value as Value, ...marks];
}

export function appliesTo(handler: object, c: Context): boolean {
  return marksOf<(c: Context) => boolean>(handler, APPLIES).every((applies) => applies(c));
}
