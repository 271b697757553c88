import { execSync, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { readSettings } from "./settings.ts";

// Behind `npm run start:bun`, `start:deno` and `start:workers`: installs the runtime if need be, and runs the blog on it.

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const tool = (relative: string): string => path(`../../test/runtimes/node_modules/${relative}`);

const NO_CALLS_HOME = {
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_SEND_ERROR_REPORTS: "false",
  WRANGLER_HIDE_BANNER: "true",
  CLOUDFLARE_CF_FETCH_ENABLED: "false",
};
const FOR_WORKERS =
  /^(PATH|HOME|TMPDIR|TERM|NO_COLOR|PORT|APP_URL|MAIL_FROM|(CRYPTO|SESSION|COOKIE|AUTH|OIDC|ROUTE)_\w+)$/;

type Launch = { command: string; args: string[]; env: Record<string, string | undefined> };

const RUNTIMES: Record<string, () => Launch> = {
  // The blog reads .env itself, the same way everywhere.
  bun: () => ({
    command: tool(".bin/bun"),
    args: ["--no-env-file", "--no-install", path("bun.ts")],
    env: process.env,
  }),

  deno: () => ({
    command: tool("deno/deno"),
    args: ["run", "--no-lock", "-RWNES", "--allow-ffi", "--config", path("deno.json"), path("deno.ts")],
    env: process.env,
  }),

  workers() {
    const settings = readSettings();
    const variables = Object.entries(settings).filter(([name]) => FOR_WORKERS.test(name));
    const flags = {
      config: path("../../wrangler.toml"),
      ip: settings.HOST,
      port: settings.PORT,
      "inspector-port": 0,
      "persist-to": join(settings.DATA_DIR, "workers"),
    };
    const args = ["dev", ...Object.entries(flags).map(([name, value]) => `--${name}=${value}`)];
    // Wrangler hands its environment to the Worker, which keeps the key off the command line.
    const env = { ...Object.fromEntries(variables), CLOUDFLARE_INCLUDE_PROCESS_ENV: "true" };
    return { command: process.execPath, args: [tool("wrangler/bin/wrangler.js"), ...args], env };
  },
};

const launch = RUNTIMES[process.argv[2] ?? ""]?.();
if (!launch) throw new Error(`Name a runtime: ${Object.keys(RUNTIMES).join(", ")}.`);

if (!existsSync(tool(".package-lock.json")))
  execSync("npm ci --no-audit --no-fund", { cwd: tool(".."), stdio: "inherit" });

const child = spawn(launch.command, launch.args, {
  stdio: "inherit",
  env: { ...launch.env, ...NO_CALLS_HOME },
});
for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, () => child.kill(signal));
child.on("exit", (code) => process.exit(code ?? 1));
