import type { Context } from "hono";
import { accepts } from "hono/accepts";

const FORM_TYPE = /^\s*(application\/x-www-form-urlencoded|multipart\/form-data)/i;

export const hasFormBody = (c: Context): boolean => FORM_TYPE.test(c.req.header("content-type") ?? "");

/** Which of the two the client ranks higher; undefined if it names neither. */
export function preferredAnswer(c: Context): "page" | "json" | undefined {
  const type = accepts(c, { header: "Accept", supports: ["text/html", "application/json"], default: "" });
  if (type === "") return undefined;
  return type === "text/html" ? "page" : "json";
}
