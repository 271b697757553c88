import { AuthClientError } from "./error.ts";

export type Fields = Record<string, unknown>;

/** Puts the input where a route wants it: in its path, and the rest in the query or the body. */
export function placeInput(
  route: string,
  input: Fields,
): { method: string; path: string; body: Fields | null } {
  const [method = "", pattern = ""] = route.split(" ");
  const rest = { ...input };
  const path = pattern.replace(/:(\w+)/g, (_, name: string) => {
    const value = String(rest[name] ?? "");
    delete rest[name];
    // A URL drops these, which would turn "end this session" into "delete this user".
    if (/^\.{0,2}$/.test(value))
      throw new AuthClientError({ code: "invalid_input", error: `Give a valid ${name}.` });
    return encodeURIComponent(value);
  });
  if (method !== "GET") return { method, path, body: rest };

  const given = Object.entries(rest).filter(([, value]) => value !== undefined && value !== null);
  const query = String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
  return { method, path: query ? `${path}?${query}` : path, body: null };
}
