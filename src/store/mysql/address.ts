import type { ConnectionOptions } from "mysql2/promise";
import { ConfigError } from "../../errors.ts";
import { parseServerUrl } from "../server-url.ts";

export const EXAMPLE =
  '"mysql://user:password@host:3306/database" or "user:password@tcp(host:3306)/database"';

/** Go encodes nothing in a password, so it runs to the last "@". */
const GO_ADDRESS = /^(?:mysql:\/\/)?(?:([^:]*)(?::(.*))?@)?(tcp|unix)\(([^()]*)\)\/([^?]*)(?:\?(.*))?$/s;
const TLS_SETTINGS = ["tls", "ssl", "ssl-mode", "sslmode", "sslaccept"];

export function parseAddress(text: string): ConnectionOptions {
  const address = parseGoAddress(text) ?? parseUrl(text);
  if (address.database) return address;
  throw new ConfigError("store", `the database URL must end with a database's name, as in ${EXAMPLE}.`);
}

function parseGoAddress(text: string): ConnectionOptions | null {
  const [, user, password, network, place = "", database, query] = GO_ADDRESS.exec(text) ?? [];
  if (!network) return null;
  const common = { user, password, database, ssl: tlsOf(new URLSearchParams(query)) };
  if (network === "unix") return { ...common, socketPath: place };
  const url = parseServerUrl(`mysql://${place.replace(/^(?=:|$)/, "127.0.0.1")}`, /^mysql:/, EXAMPLE);
  return { ...common, ...hostOf(url) };
}

function parseUrl(text: string): ConnectionOptions {
  const url = parseServerUrl(text, /^(mysql2?|mariadb):\/\//i, EXAMPLE);
  return {
    ...hostOf(url),
    user: decodeURIComponent(url.username),
    password: decodeURIComponent(url.password),
    database: decodeURIComponent(url.pathname.slice(1)),
    socketPath: url.searchParams.get("socketPath") ?? url.searchParams.get("socket") ?? undefined,
    ssl: tlsOf(url.searchParams),
  };
}

function hostOf(url: URL): ConnectionOptions {
  return { host: url.hostname.replace(/^\[|\]$/g, ""), port: Number(url.port || 3306) };
}

/** Any wish for TLS, in any tool's spelling, gets TLS with a verified certificate unless it opts out. */
function tlsOf(query: URLSearchParams): ConnectionOptions["ssl"] {
  const values = [...query]
    .filter(([name]) => TLS_SETTINGS.includes(name.toLowerCase()))
    .map(([, value]) => value);
  if (values.every((value) => /^(false|0|disabled?)$/i.test(value))) return undefined;
  const verify = !values.includes("skip-verify");
  return { rejectUnauthorized: verify, verifyIdentity: verify };
}
