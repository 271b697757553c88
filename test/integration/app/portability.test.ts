import { readdirSync } from "node:fs";
import { join } from "node:path";
import Database from "libsql";
import { expect, test } from "vitest";
import { type RunningApp, useExampleApp } from "../../examples/running-app.ts";
import { PASSWORD } from "../../support/app.ts";

const start = useExampleApp();

/** A password hash, a sealed cookie and a bearer session, all made by one runtime. */
async function makeOn(app: RunningApp) {
  const user = await app.newUser();
  const { token } = (
    await app.client().api("/login", { email: user.email, password: PASSWORD, transport: "bearer" })
  ).body;
  expect(user.cookies.get("doorward_session")!.length).toBeGreaterThan(200);
  return { user, token };
}

async function expectAccepted(app: RunningApp, made: Awaited<ReturnType<typeof makeOn>>[]) {
  for (const { user, token } of made) {
    const byCookie = await user.copy(app.send).get("/api/dashboard");
    const byToken = await app.client().get("/api/dashboard", { authorization: `Bearer ${token}` });
    expect([byCookie.body.user?.email, byToken.body.user?.email]).toEqual([user.email, user.email]);
    await app.signIn(user.email);
  }
}

function query(file: string, text: string) {
  const database = new Database(file);
  try {
    return database.prepare(text).all();
  } finally {
    database.close();
  }
}

// Local D1 is a SQLite file, so the other three can take turns with the Worker on one database.
test("each runtime accepts the others' hashes, sessions and cookies, and the Worker's cron cleans up", async () => {
  const worker = await start("workers", { SESSION_DRIVER: "cookie" });
  const made = [await makeOn(worker)];
  await worker.stop();

  const { DATA_DIR } = worker;
  const name = readdirSync(DATA_DIR, { recursive: true, encoding: "utf8" }).find((each) =>
    /d1.*[\da-f]{64}\.sqlite$/.test(each),
  );
  const file = join(DATA_DIR, name!);
  const settings = { DATA_DIR, SESSION_DRIVER: "cookie", DATABASE_URL: `file:${file}` };
  const servers = await Promise.all(
    (["node", "bun", "deno"] as const).map((runtime) => start(runtime, settings)),
  );
  for (const server of servers) made.push(await makeOn(server));
  for (const server of servers) await expectAccepted(server, made);
  const stale = (await (await servers[0]!.newUser()).api("GET /me")).body.user.id;
  await Promise.all(servers.map((server) => server.stop()));

  const expired = `select id from auth_sessions where user_id = '${stale}'`;
  expect(
    query(file, `update auth_sessions set expires_at_ms = 1 where user_id = '${stale}' returning id`),
  ).toHaveLength(1);

  const again = await start("workers", settings);
  await expectAccepted(again, made);
  expect((await again.client().get("/cdn-cgi/handler/scheduled")).status).toBe(200);
  await expectAccepted(again, made.slice(0, 1));
  await again.stop();
  expect(query(file, expired)).toEqual([]);
}, 240_000);
