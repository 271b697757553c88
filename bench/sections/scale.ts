import { hash } from "node:crypto";
import { createRequire } from "node:module";
import pg from "pg";
import { ownerOf, SESSIONS_PER_USER, storedEmail, storedToken } from "../contestant/stored-visitors.ts";
import { addressOf, USER_AGENT } from "../contestant/visitors.ts";
import type { Contestant } from "../runner/contestant.ts";
import type { Lab } from "../runner/lab.ts";
import { type Report, type Target, table } from "../runner/report.ts";
import { figure, interleave, median, spread } from "../runner/statistics.ts";
import type { Database, Setup } from "../sites/site.ts";

const BATCH_SIZE = 5000;
const STAMP = "5f1d7c0be4a94d3c8e2b6a70";
const idOf = (text: string): string =>
  hash("sha256", text).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");

/** Each statement reads a JSON list of rows, whose values it finds at `row.value ->> n`. */
function* inserts(count: number, source: string): Generator<[string, string]> {
  // Ahead of the clock, so that none is due for renewal however long the filling takes.
  const nowMs = Date.now() + 600_000;
  const users = `insert into auth_users
    (id, email, name, password_hash, password_history, stamp, created_at_ms, email_verified_at_ms, last_login_at_ms)
    select value ->> 0, value ->> 1, 'Ada Lovelace', '${"x".repeat(70)}', '[]', '${STAMP}', ${nowMs}, ${nowMs}, ${nowMs}
    from ${source}`;
  const sessions = `insert into auth_sessions
    (token_hash, id, user_id, ip_address, user_agent, guard, provider, stamp, remember, second_factor,
      created_at_ms, authenticated_at_ms, last_seen_at_ms, expires_at_ms)
    select value ->> 0, value ->> 1, value ->> 2, value ->> 3, '${USER_AGENT}', 'web', 'users', '${STAMP}', false, false,
      ${nowMs}, ${nowMs}, ${nowMs}, ${nowMs + 86_400_000}
    from ${source}`;
  const batch = (start: number, row: (index: number) => string[]): string =>
    JSON.stringify(Array.from({ length: BATCH_SIZE }, (_, offset) => row(start + offset)));

  for (let start = 0; start < count / SESSIONS_PER_USER; start += BATCH_SIZE) {
    yield [users, batch(start, (index) => [idOf(`user ${index}`), storedEmail(index)])];
  }
  for (let start = 0; start < count; start += BATCH_SIZE) {
    yield [
      sessions,
      batch(start, (index) => [
        hash("sha256", storedToken(index)),
        idOf(`session ${index}`),
        idOf(`user ${ownerOf(index)}`),
        addressOf(index),
      ]),
    ];
  }
}

/** Past the store, whose one transaction for each session would take minutes. */
async function fill({ database, location }: Setup, count: number): Promise<void> {
  if (database === "sqlite") {
    const file = new (createRequire(import.meta.url)("better-sqlite3"))(location);
    file.exec("pragma cache_size = -1000000; begin");
    for (const [text, rows] of inserts(count, "json_each(?)")) file.prepare(text).run(rows);
    file.exec("commit; pragma wal_checkpoint(truncate)");
    file.close();
    return;
  }
  const client = new pg.Client(location);
  await client.connect();
  for (const [text, rows] of inserts(count, "jsonb_array_elements($1)")) await client.query(text, [rows]);
  await client.query("vacuum analyze");
  await client.query("checkpoint");
  await client.end();
}

async function siteWith(lab: Lab, database: Database, count: number): Promise<Contestant> {
  const setup = await lab.setup("doorward", { database });
  const contestant = lab.start(setup);
  await contestant.ask("enter", 0);
  await fill(setup, count);
  await contestant.ask("useStored", count);
  await contestant.ask("checks", 16, 3000);
  return contestant;
}

export async function scale(lab: Lab): Promise<Report> {
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const name of ["Postgres", "SQLite"]) {
    const database = name.toLowerCase() as Database;
    const larger = await siteWith(lab, database, 1_000_000);
    const smaller = await siteWith(lab, database, 100_000);
    const timeUs = (site: Contestant) => async () => 1e6 / (await site.ask("checks", 16, 700)).perSecond;
    const times = await interleave(7, { smaller: timeUs(smaller), larger: timeUs(larger) });
    const value = median(times.larger) / median(times.smaller);
    rows.push([name, spread(times.smaller, " µs"), spread(times.larger, " µs"), `${figure(value)}×`]);
    targets.push({
      measure: `Check time with 1,000,000 sessions against 100,000: ${name}`,
      value,
      unit: "×",
      atMost: 1.3,
    });
  }
  return {
    title: "Time for each check, by sessions stored",
    body: table(["", "100,000", "1,000,000", "Ratio"], rows),
    targets,
  };
}
