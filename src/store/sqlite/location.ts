import { ConfigError } from "../../errors.ts";

const EXAMPLES = 'such as "file:auth.db", ":memory:" or "libsql://name.turso.io"';

/** No message repeats the URL, which may hold a token. */
export function parseLocation(location: string): { path: string } | { url: string } {
  if (/^(libsql|https?|wss?):\/\//i.test(location) && URL.canParse(location)) return { url: location };
  const path = /^file:/i.test(location) ? pathOfFileUrl(location) : location;
  if (path.trim() === "" || /^[a-z][a-z\d+.-]+:\/\/|@tcp\(/i.test(path)) {
    throw new ConfigError(
      "store",
      `sqlite() takes a path or URL ${EXAMPLES}. Other databases have doorward/postgres and doorward/mysql.`,
    );
  }
  return { path };
}

function pathOfFileUrl(url: string): string {
  const path = url.replace(/^file:(\/\/(localhost)?(?=\/))?/i, "").replace(/^\/(?=[a-z]:\/)/i, "");
  if (path.startsWith("//") || path.includes("?")) {
    throw new ConfigError(
      "store",
      `a file: URL takes no host and no "?" settings. Write a path ${EXAMPLES}.`,
    );
  }
  try {
    return decodeURIComponent(path);
  } catch {
    throw new ConfigError("store", 'write a "%" in a file: URL as "%25", or give the plain path.');
  }
}
