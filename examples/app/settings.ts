import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { envValue } from "doorward/env";
import { loadEnv } from "doorward/env-file";

type Settings = Record<"PORT" | "HOST" | "DATA_DIR" | "DATABASE_URL" | "CRYPTO_KEY", string>;

/** A key of this installation's own, made on the first run. */
function keptKey(folder: string): string {
  const file = join(folder, "key");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (!existsSync(file))
    writeFileSync(file, `base64:${randomBytes(32).toString("base64")}`, { mode: 0o600, flag: "wx" });
  return readFileSync(file, "utf8");
}

/** The environment and `.env`, with what it takes to run with no set-up. */
export function readSettings(): Settings & Record<string, string | undefined> {
  const env = loadEnv();
  const folder = envValue(env, "DATA_DIR") ?? ".data";
  const port = envValue(env, "PORT") ?? "4000";
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new Error("PORT: write a whole number up to 65535.");
  return {
    ...env,
    PORT: port,
    HOST: envValue(env, "HOST") ?? "127.0.0.1",
    DATA_DIR: folder,
    DATABASE_URL: envValue(env, "DATABASE_URL") ?? `file:${join(folder, "blog.db")}`,
    CRYPTO_KEY: (envValue(env, "CRYPTO_KEY") && env.CRYPTO_KEY) || keptKey(folder),
  };
}
