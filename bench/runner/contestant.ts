import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Commands } from "../contestant/commands.ts";
import type { Setup } from "../sites/site.ts";
import { BENCH, program, ROOT } from "./build.ts";

export type RuntimeName = "node" | "bun" | "deno";

const LIFETIME_MS = 15 * 60_000;
export const ENV = {
  PATH: process.env.PATH,
  NODE_ENV: "production",
  DENO_NO_UPDATE_CHECK: "1",
  DO_NOT_TRACK: "1",
};
const tool = (name: string): string => join(ROOT, "test/runtimes/node_modules/.bin", name);
/** `BENCH_NODE_FLAGS=--cpu-prof` leaves a profile of each Node process in bench/. */
const NODE_FLAGS = process.env.BENCH_NODE_FLAGS?.split(" ") ?? [];

export const LAUNCHERS: Record<RuntimeName, [string, ...string[]]> = {
  node: [process.execPath, "--expose-gc", ...NODE_FLAGS],
  bun: [tool("bun"), "--no-install"],
  deno: [tool("deno"), "run", "--allow-all", "--no-lock", "--node-modules-dir=manual"],
};

/** One library in a process of its own, so that neither shares a heap or a global with the other. */
export interface Contestant {
  ask<Name extends keyof Commands>(
    name: Name,
    ...input: Parameters<Commands[Name]>
  ): Promise<Awaited<ReturnType<Commands[Name]>>>;
  stop(): Promise<void>;
}

export function startContestant(setup: Setup, runtime: RuntimeName): Contestant {
  const [command, ...flags] = LAUNCHERS[runtime];
  const child = spawn(command, [...flags, program("contestant"), JSON.stringify(setup)], {
    cwd: BENCH,
    env: { ...ENV, DENO_DIR: join(BENCH, "dist/deno") },
    stdio: ["pipe", "pipe", "inherit"],
    timeout: LIFETIME_MS,
  });
  const exited = once(child, "exit");
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(...message) {
      child.stdin.write(`${JSON.stringify(message)}\n`);
      for (let line = await lines.next(); !line.done; line = await lines.next()) {
        if (line.value.startsWith("answer ")) return JSON.parse(line.value.slice("answer ".length));
      }
      throw new Error(`${setup.library} on ${runtime} and ${setup.database} stopped during "${message[0]}".`);
    },
    async stop() {
      child.stdin.end();
      await exited;
    },
  };
}
