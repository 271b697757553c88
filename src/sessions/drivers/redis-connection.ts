import { AuthError, ConfigError } from "../../errors.ts";
import { withDeadline } from "../../store/deadline.ts";
import { missingDriver, parseServerUrl } from "../../store/server-url.ts";

/** The part of a `redis` client that is used. The app connects it, listens for its errors and closes it. */
export interface RedisClient {
  readonly isReady: boolean;
  sendCommand(command: string[]): Promise<unknown>;
}

export interface RedisOptions {
  /** Put before every key. Default `doorward:`. */
  prefix?: string | undefined;
  /** The longest that one command may take, connecting included. Default 2,000. */
  timeoutMs?: number | undefined;
}

export interface RedisConnection {
  prefix: string;
  /** Throws `store_unavailable` if Redis does not answer in time. */
  send<Reply>(...command: string[]): Promise<Reply>;
  /** Runs a Lua script, which Redis does atomically. */
  run<Reply>(script: string, keys: string[], values: (string | number)[]): Promise<Reply>;
  close(): Promise<void>;
}

interface Source {
  /** Loading the package can take seconds on a busy machine, which must not count as Redis being slow. */
  load?(): Promise<unknown>;
  /** Calls `onOpen` with the way to drop the connection, should it hang. */
  client(onOpen: (drop: () => void) => void): Promise<RedisClient>;
  close(): void;
}

const EXAMPLE = '"redis://:password@host:6379/0" ("rediss:" for TLS)';

function checkUrl(url: string): void {
  try {
    const { hostname, pathname } = parseServerUrl(url, /^rediss?:\/\//i, EXAMPLE);
    if (hostname && /^\/?\d*$/.test(pathname)) return;
  } catch {
    // Its message speaks of a database.
  }
  throw new ConfigError(
    "redis",
    `give a URL such as ${EXAMPLE}. Percent-encode any / ? # @ or % in the password.`,
  );
}

/** Connects when asked and not in the background, so service resumes with the first request after an outage. */
function fromUrl(url: string, timeoutMs: number): Source {
  checkUrl(url);
  let library: Promise<typeof import("redis")> | undefined;
  let current:
    | { client: RedisClient & { isOpen: boolean }; ready: Promise<unknown>; drop(): void }
    | undefined;
  let isClosed = false;

  function load(): Promise<typeof import("redis")> {
    library ??= import("redis").catch(() => {
      throw missingDriver("redis");
    });
    return library;
  }

  return {
    load,
    async client(onOpen) {
      const { createClient } = await load();
      if (isClosed) throw new Error("CLOSED");
      if (!current?.client.isOpen) {
        const client = createClient({
          url,
          RESP: 2,
          maintNotifications: "disabled",
          disableOfflineQueue: true,
          commandOptions: { timeout: undefined },
          socket: { connectTimeout: timeoutMs, reconnectStrategy: false },
        });
        // Each failure also rejects a command. Unheard, the event would end the process.
        client.on("error", () => {});
        current = { client, ready: client.connect(), drop: () => client.isOpen && client.destroy() };
      }
      const { client, ready, drop } = current;
      onOpen(drop);
      await ready;
      return client;
    },
    close() {
      isClosed = true;
      current?.drop();
    },
  };
}

function fromClient(client: RedisClient): Source {
  if (typeof client?.sendCommand !== "function" || typeof client.isReady !== "boolean") {
    throw new ConfigError("redis", `give a URL such as ${EXAMPLE}, or a client from the redis package.`);
  }
  return {
    // A client that is reconnecting would queue the command, and run it long after its request had failed.
    client: () => (client.isReady ? Promise.resolve(client) : Promise.reject(new Error("OFFLINE"))),
    close() {},
  };
}

/** Redis can quote a command in its error, so only the kind of error is passed on. */
function failure(error: unknown): Error {
  const { code, message = "" } = Object(error) as { code?: string; message?: string };
  const kind = code ?? /^[A-Z]{3,}\b/.exec(message)?.[0] ?? "no connection";
  const cause = new Error(`Redis failed (${kind}). Check that it is up, and every part of its URL.`);
  return new AuthError("store_unavailable", { cause });
}

export function connectRedis(target: string | RedisClient, options: RedisOptions): RedisConnection {
  const { prefix = "doorward:", timeoutMs = 2000 } = options;
  if (!Number.isInteger(timeoutMs) || timeoutMs < 1 || timeoutMs > 600_000) {
    throw new ConfigError("timeoutMs", "write a whole number of milliseconds from 1 to 600000.");
  }
  const source = typeof target === "string" ? fromUrl(target, timeoutMs) : fromClient(target);

  async function send<Reply>(...command: string[]): Promise<Reply> {
    await source.load?.();
    return withDeadline(timeoutMs, async (deadline) => {
      const client = await source.client((drop) => {
        deadline.onPassed = drop;
      });
      if (deadline.passed) throw new Error("LATE");
      return (await client.sendCommand(command)) as Reply;
    }).catch((error: unknown) => Promise.reject(failure(error)));
  }

  return {
    prefix,
    send,
    run: (script, keys, values) => send("EVAL", script, String(keys.length), ...keys, ...values.map(String)),
    close: async () => source.close(),
  };
}
