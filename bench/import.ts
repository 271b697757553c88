// Times `doorward import` into SQLite at two sizes: npx tsx bench/import.ts [SMALLER_COUNT]
import { execFileSync, spawnSync } from "node:child_process";
import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { inventedUsers } from "./invented-users.ts";

const MAX_RATIO = 12;
const MAX_MEMORY_MB = 300;
const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;
const root = fileURLToPath(new URL("..", import.meta.url));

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

async function measure(count: number): Promise<{ users: number; seconds: number; peakMb: number }> {
  const folder = mkdtempSync(join(tmpdir(), "doorward-bench-"));
  try {
    await pipeline(csv(count), createWriteStream(join(folder, "users.csv")));
    const command = [
      "--import",
      REPORT_MEMORY,
      join(root, "dist/src/cli/main.js"),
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
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

// The built command is what people run, and a TypeScript loader would add its own memory and start-up time.
execFileSync("npm", ["run", "--silent", "build"], { cwd: root, stdio: "inherit" });
const smallerCount = Number(process.argv[2] ?? 100_000);
const smaller = await measure(smallerCount);
const larger = await measure(10 * smallerCount);
const ratio = larger.seconds / smaller.seconds;
console.table([smaller, larger]);
console.log(`Ten times the users took ${ratio.toFixed(1)} times as long (at most ${MAX_RATIO}),`);
console.log(`in ${larger.peakMb} MB (under ${MAX_MEMORY_MB}).`);
process.exitCode = ratio <= MAX_RATIO && larger.peakMb < MAX_MEMORY_MB ? 0 : 1;
