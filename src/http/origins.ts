import type { Config } from "../config/config.ts";

type Origins = Pick<Config, "baseUrl" | "trustedOrigins">;

export function isTrustedOrigin(origin: string, { baseUrl, trustedOrigins }: Origins): boolean {
  return origin === baseUrl || trustedOrigins.includes(origin);
}

/** Whether a browser says that an untrusted site made this request. Other clients say nothing, and pass. */
export function isCrossOrigin(headers: Headers, origins: Origins): boolean {
  const site = headers.get("sec-fetch-site");
  if (site === "same-origin" || site === "none") return false;
  const origin = headers.get("origin");
  return origin === null ? site !== null : !isTrustedOrigin(origin, origins);
}

/** The target as a path or a trusted URL, with its query; null if it would lead anywhere else. */
export function safeRedirect(target: unknown, origins: Origins): string | null {
  if (typeof target !== "string" || target.length > 2048 || !/^(\/|https?:\/\/)/i.test(target)) return null;
  if (!URL.canParse(target, origins.baseUrl)) return null;
  // Judged as a browser would read it, and then written out afresh.
  const url = new URL(target, origins.baseUrl);
  if (!isTrustedOrigin(url.origin, origins) || url.username || url.password) return null;
  // "/.//elsewhere.example" parses to a path that a browser would take for a host.
  if (url.pathname.startsWith("//")) return null;
  return url.origin === origins.baseUrl ? url.pathname + url.search + url.hash : url.href;
}

/** `path` with `?redirect=` added. */
export function withRedirect(path: string, target: string | null): string {
  if (!target) return path;
  const [beforeHash = "", hash] = path.split("#", 2);
  return `${beforeHash}${beforeHash.includes("?") ? "&" : "?"}redirect=${encodeURIComponent(target)}${hash ? `#${hash}` : ""}`;
}
