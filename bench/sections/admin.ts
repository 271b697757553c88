import { join } from "node:path";
import { createAuth } from "doorward";
import { admin } from "doorward/admin";
import { audit } from "doorward/audit";
import { roles } from "doorward/roles";
import { sqlite } from "doorward/sqlite";
import { signInAs } from "doorward/testing";
import type { Lab } from "../runner/lab.ts";
import { type Report, type Target, table } from "../runner/report.ts";
import { figure, interleave, median } from "../runner/statistics.ts";
import { inventedUsers } from "./invented-users.ts";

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

export async function adminPages(lab: Lab): Promise<Report> {
  const smaller = await openSite(join(lab.folder(), "smaller.db"), 100_000);
  lab.defer(smaller.close);
  const larger = await openSite(join(lab.folder(), "larger.db"), 1_000_000);
  lab.defer(larger.close);
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const [name, query] of Object.entries(QUERIES)) {
    const times = await interleave(WARM_UP_ROUNDS + ROUNDS, {
      smaller: (round) => smaller.time(query(round)),
      larger: (round) => larger.time(query(round)),
    });
    const [smallerMs = 0, largerMs = 0] = [times.smaller, times.larger].map((all) =>
      median(all.slice(WARM_UP_ROUNDS)),
    );
    rows.push([name, `${figure(smallerMs)} ms`, `${figure(largerMs)} ms`]);
    targets.push({
      measure: `Ten times the users: ${name}`,
      value: largerMs / smallerMs,
      unit: "×",
      atMost: 2,
    });
  }
  return {
    title: "The admin's list of users, on SQLite",
    body: table(["", "100,000 users", "1,000,000 users"], rows),
    targets,
  };
}
