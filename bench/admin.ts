// Times the admin's list and prefix search on SQLite at two sizes: npx tsx bench/admin.ts [SMALLER_COUNT]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { admin } from "../src/features/admin/index.ts";
import { audit } from "../src/features/audit/index.ts";
import { roles } from "../src/features/roles/index.ts";
import { createAuth } from "../src/index.ts";
import { sqlite } from "../src/store/sqlite/index.ts";
import { signInAs } from "../src/testing/index.ts";
import { inventedUsers } from "./invented-users.ts";

const MAX_RATIO = 2;
const WARM_UP_ROUNDS = 200;
const ROUNDS = 1000;
const BASE_URL = "http://localhost:4000";

interface Site {
  /** The milliseconds that one page took. */
  time(query: string): Promise<number>;
  close(): Promise<void>;
}

/** Each prefix starts one address in 256. The rounds spread over the index, so that no cache holds every page. */
const prefix = (round: number): string => ((round * 37) % 240).toString(16).padStart(2, "0");
const QUERIES: Record<string, (round: number) => string> = {
  "first page": () => "",
  "later page": (round) => `cursor=${Buffer.from(`${prefix(round)}@example.com`).toString("base64url")}`,
  "prefix search": (round) => `q=${prefix(round)}`,
};

async function openSite(path: string, count: number): Promise<Site> {
  const auth = createAuth({
    store: sqlite(path),
    secret: crypto.randomUUID(),
    baseUrl: BASE_URL,
    features: [roles(), audit(), admin()],
  });
  for (const users of inventedUsers(count)) await auth.store.createUsers(users);
  const { userId, headers } = await signInAs(auth, "root@example.com");
  await auth.store.addGrant(userId, "role:admin");
  return {
    close: auth.close,
    async time(query) {
      const startMs = performance.now();
      const response = await auth.handler(
        new Request(`${BASE_URL}/api/auth/admin/users?${query}`, { headers }),
      );
      const answer = await response.json();
      const elapsedMs = performance.now() - startMs;
      // Only full pages are compared, so both sizes do the same work for their answer.
      if (!answer.next_cursor) throw new Error(`?${query} gave no full page (status ${response.status}).`);
      return elapsedMs;
    },
  };
}

function median(timesMs: number[]): number {
  return timesMs.slice(WARM_UP_ROUNDS).sort((a, b) => a - b)[ROUNDS / 2] ?? Number.NaN;
}

const smallerCount = Number(process.argv[2] ?? 100_000);
const folder = mkdtempSync(join(tmpdir(), "doorward-bench-"));
try {
  const smaller = await openSite(join(folder, "smaller.db"), smallerCount);
  const larger = await openSite(join(folder, "larger.db"), 10 * smallerCount);
  const results: Record<string, object> = {};
  for (const [name, query] of Object.entries(QUERIES)) {
    const smallerMs: number[] = [];
    const largerMs: number[] = [];
    // In turns, so that whatever else the machine does slows both alike.
    for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
      smallerMs.push(await smaller.time(query(round)));
      largerMs.push(await larger.time(query(round)));
    }
    const ratio = median(largerMs) / median(smallerMs);
    results[name] = {
      [`median ms at ${smallerCount}`]: +median(smallerMs).toFixed(3),
      [`median ms at ${10 * smallerCount}`]: +median(largerMs).toFixed(3),
      [`ratio (at most ${MAX_RATIO})`]: +ratio.toFixed(2),
    };
    if (!(ratio <= MAX_RATIO)) process.exitCode = 1;
  }
  console.table(results);
  await Promise.all([smaller.close(), larger.close()]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
