import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import type { AuthOptions } from "doorward";
import { sqlite } from "doorward/sqlite";
import { onTestFinished } from "vitest";
import type { Terminal } from "../../src/cli/output.ts";
import { run } from "../../src/cli/run.ts";
import { testApp } from "../support/app.ts";

/** Plain bcrypt, at cost 5, of `PASSWORD`. */
export const HASH = "$2y$05$3Pd0pHVhaDt/kCA/KHOYTOS9VuAWchmuB1ohU1ibUno7wm7lHBoTe";

export const fixture = (name: string) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

/** Runs commands in an empty folder, which is the working directory until the test ends. */
export function testShell(env: Terminal["env"] = { DATABASE_URL: "file:auth.db" }) {
  const folder = mkdtempSync(join(tmpdir(), "doorward-cli-"));
  const before = process.cwd();
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(before);
    rmSync(folder, { recursive: true, force: true });
  });

  const shell = {
    env: { AUTH_BCRYPT_COST: "4", ...env } as Terminal["env"],

    async run(words: string | string[], input: string | Terminal["stdin"] = "") {
      const [stdout, stderr] = [new PassThrough(), new PassThrough()];
      const written = Promise.all([text(stdout), text(stderr)]);
      const stdin = typeof input === "string" ? Readable.from([input]) : input;
      const terminal = { env: shell.env, stdin, stdout, stderr };
      const code = await run(typeof words === "string" ? words.split(" ") : words, terminal);
      stdout.end();
      stderr.end();
      const [out, err] = await written;
      return { code, out, err, json: words.includes("--json") ? JSON.parse(out) : undefined };
    },

    import(content: string | Uint8Array | object[], ...options: string[]) {
      writeFileSync("users", Array.isArray(content) ? JSON.stringify(content) : (content as string));
      return shell.run(["import", "users", "--json", ...options]);
    },

    exported: async () => (await shell.run("export --json")).json as Record<string, unknown>[],

    /** The app that shares the command's SQLite file. */
    app: (options: Partial<AuthOptions> = {}) =>
      testApp({ store: sqlite(join(folder, shell.env.DATABASE_URL!.slice("file:".length))), ...options }),
  };
  return shell;
}
