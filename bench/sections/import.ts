import { spawnSync } from "node:child_process";
import { createWriteStream } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { ROOT } from "../runner/build.ts";
import type { Lab } from "../runner/lab.ts";
import { type Report, table } from "../runner/report.ts";
import { figure } from "../runner/statistics.ts";
import { inventedUsers } from "./invented-users.ts";

const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

function* csv(count: number): Generator<string> {
  yield "id,email,password_hash,name,email_verified,created_at\n";
  for (const users of inventedUsers(count)) {
    yield users
      .map(({ id, email, passwordHash, name, createdAtMs }) => {
        return `${id},${email},${passwordHash},${name},true,${new Date(createdAtMs).toISOString()}\n`;
      })
      .join("");
  }
}

async function measure(
  folder: string,
  count: number,
): Promise<{ users: number; seconds: number; peakMb: number }> {
  await pipeline(csv(count), createWriteStream(join(folder, "users.csv")));
  const command = [
    "--import",
    REPORT_MEMORY,
    join(ROOT, "dist/src/cli/main.js"),
    "import",
    "users.csv",
    "--json",
  ];
  const env = { DATABASE_URL: "file:auth.db" };
  const startMs = performance.now();
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: folder, env, encoding: "utf8" });
  const seconds = Math.round(performance.now() - startMs) / 1000;
  if (!stdout.includes(`"imported":${count},`)) throw new Error(`The import failed: ${stdout}${stderr}`);
  const peakKib = Number(stderr.trim().split("\n").at(-1));
  return { users: count, seconds, peakMb: Math.round((peakKib * 1024) / 1e6) };
}

export async function importing(lab: Lab): Promise<Report> {
  const smaller = await measure(lab.folder(), 100_000);
  const larger = await measure(lab.folder(), 1_000_000);
  const rows = [smaller, larger].map(({ users, seconds, peakMb }) => [
    figure(users),
    `${figure(seconds)} s`,
    `${peakMb} MB`,
  ]);
  return {
    title: "`doorward import` from CSV into SQLite",
    body: table(["Users", "Time", "Peak RSS"], rows),
    targets: [
      {
        measure: "Time for ten times the users",
        value: larger.seconds / smaller.seconds,
        unit: "×",
        atMost: 12,
      },
      { measure: "Peak RSS for 1,000,000", value: larger.peakMb, unit: " MB", atMost: 300 },
    ],
  };
}
