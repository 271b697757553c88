import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileSessions } from "doorward/file";
import { expect, test } from "vitest";
import { DAY } from "../support/app.ts";
import { openTestStore } from "../support/stores.ts";
import { COOKIE, scratchFolder, sessionApp } from "./app.ts";

const pathsIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name));

async function start() {
  const directory = join(scratchFolder(), "made", "later");
  return { directory, app: await sessionApp(fileSessions({ directory })) };
}

test("files are private, and no name or content holds the token", async () => {
  const { directory, app } = await start();
  const client = await app.signedIn();
  await client.post("/data", { data: { cart: "apples" } });
  const paths = [directory, ...pathsIn(directory)];
  expect(paths.filter((path) => statSync(path).mode & 0o077)).toEqual([]);
  const everything = paths.map((path) => path + (statSync(path).isFile() ? readFileSync(path) : "")).join();
  expect(everything).toContain("apples");
  expect(everything).not.toContain(client.cookies.get(COOKIE));
});

test("two instances share sessions, and writes that race a sign-out bring nothing back", async () => {
  const [directory, store] = [scratchFolder(), await openTestStore()];
  const one = await sessionApp(fileSessions({ directory }), { store });
  const two = await sessionApp(fileSessions({ directory }), { store });
  for (let round = 0; round < 5; round++) {
    const client = await one.signedIn();
    const twin = client.copy(two.fetch);
    expect((await twin.get("/private")).status).toBe(200);
    const writes = [1, 2, 3, 4].map((cart) => twin.copy().post("/data", { data: { cart } }));
    const answers = await Promise.all([...writes, client.api("/logout")]);
    expect(answers.map((answer) => answer.status)).toEqual([200, 200, 200, 200, 200]);
    expect((await twin.get("/private")).status).toBe(401);
  }
  expect(readdirSync(join(directory, "scratch"))).toEqual([]);
});

test("of several requests that regenerate one session, one succeeds", async () => {
  const { directory, app } = await start();
  const client = await app.signedIn();
  const answers = await Promise.all(
    [1, 2, 3, 4].map(() => client.copy().api("/reauthenticate", { password: "SecurePassword123!" })),
  );
  expect(answers.map((answer) => answer.status).sort()).toEqual([200, 401, 401, 401]);
  expect(readdirSync(join(directory, "sessions"))).toHaveLength(1);
});

test("clean-up removes what is expired, damaged or abandoned, and nothing else", async () => {
  const { directory, app } = await start();
  await app.signedIn("expired@example.com");
  app.clock.advance(DAY);
  const known = readdirSync(join(directory, "sessions"));
  const damaged = await app.signedIn("damaged@example.com");
  const hash = readdirSync(join(directory, "sessions")).find((name) => !known.includes(name))!;
  writeFileSync(join(directory, "sessions", hash, "expiresAtMs"), "");
  expect((await damaged.get("/private")).status).toBe(401);
  const live = await app.signedIn();
  mkdirSync(join(directory, "scratch", "a".repeat(64)));
  writeFileSync(join(directory, "scratch", "notes.txt"), "");
  for (const path of pathsIn(directory)) utimesSync(path, 0, 0);

  await app.auth.cleanup();
  expect(readdirSync(join(directory, "sessions"))).toHaveLength(1);
  expect(readdirSync(join(directory, "users"))).toHaveLength(1);
  expect(readdirSync(join(directory, "scratch"))).toEqual(["notes.txt"]);
  expect((await live.api("GET /sessions")).body.sessions).toHaveLength(1);
});

test("an unusable folder is a 503 that signs nobody out", async () => {
  const { directory, app } = await start();
  const client = await app.signedIn();
  renameSync(directory, `${directory}.away`);
  writeFileSync(directory, "");
  expect((await client.get("/private")).body.code).toBe("store_unavailable");
  expect(String((app.errors[0] as Error).cause)).toMatch(/ENOTDIR.*writable folder/);
  rmSync(directory);
  renameSync(`${directory}.away`, directory);
  expect((await client.get("/private")).status).toBe(200);
});

test("a directory that is not a path is refused", () => {
  expect(() => fileSessions({ directory: " " })).toThrow(/directory: write a folder's path/);
  expect(() => fileSessions("sessions" as never)).toThrow(/fileSessions\(\{ directory/);
});
