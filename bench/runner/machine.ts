import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg, totalmem, type } from "node:os";
import { join } from "node:path";
import { ROOT } from "./build.ts";

function packageVersion(folder: string, name: string): string {
  const { version } = JSON.parse(
    readFileSync(join(ROOT, folder, "node_modules", name, "package.json"), "utf8"),
  );
  return `${name} ${version}`;
}

function programVersion(name: string, command: string): string {
  try {
    return `${name} ${/\d+\.\d+(\.\d+)?(?=[ -])(?! Distrib)/.exec(execFileSync(command, ["--version"], { encoding: "utf8" }))?.[0]}`;
  } catch {
    return `no ${name}`;
  }
}

export function describeMachine(): string {
  const versions = [
    `Node ${process.versions.node}`,
    ...["better-auth", "better-sqlite3", "pg", "bcrypt"].map((name) => packageVersion("bench", name)),
    ...["bun", "deno", "workerd"].map((name) => packageVersion("test/runtimes", name)),
    packageVersion(".", "typescript"),
    programVersion("Postgres", "psql"),
    programVersion("MariaDB", "mariadb"),
    programVersion("Redis", "redis-server"),
  ];
  const hardware = `${availableParallelism()} cores (${cpus()[0]?.model}), ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
  return `${hardware}, with a load average of ${loadavg()[0]?.toFixed(1)} at the start.\n${versions.join(", ")}.`;
}
