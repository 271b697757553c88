import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { totp } from "doorward/totp";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readCell, writeCell } from "../../src/cli/csv-cells.ts";
import { EMAIL, PASSWORD } from "../support/app.ts";
import { enrolTotp, totpCode } from "../support/authenticator.ts";
import { HASH, testShell } from "./shell.ts";
import { addVariedUsers, everythingIn } from "./varied-users.ts";

test.each(["csv", "json", "jsonl"])("a round trip through %s loses nothing", async (format) => {
  const shell = testShell();
  const { store } = (await shell.app()).auth;
  await addVariedUsers(store);
  expect((await shell.run(`export users.${format} --json`)).json).toMatchObject({ exported: 4, format });
  expect(statSync(`users.${format}`).mode & 0o777).toBe(0o600);
  expect(await store.listAudit({ limit: 9 })).toMatchObject([{ type: "users.exported" }]);

  shell.env.DATABASE_URL = "file:second.db";
  expect(await shell.run(`import users.${format}`)).toMatchObject({ code: 0, err: "" });
  expect(await everythingIn((await shell.app()).auth.store)).toEqual(await everythingIn(store));
  expect((await shell.run(`import users.${format} --json`)).json.already_present).toBe(4);
});

test("after a move the second factor is still asked for, and its codes work", async () => {
  const shell = testShell();
  const old = await shell.app({ features: [totp()] });
  const { secret, recoveryCodes } = await enrolTotp(old, await old.signedIn());
  await shell.run("export users.csv");
  shell.env.DATABASE_URL = "file:second.db";
  await shell.run("import users.csv");

  const app = await shell.app({ features: [totp()] });
  app.clock.advance(600_000);
  for (const proof of [{ code: totpCode(secret, app.clock.now()) }, { recovery_code: recoveryCodes[0] }]) {
    const client = app.client();
    expect((await client.api("/login", { email: EMAIL, password: PASSWORD })).body.code).toBe(
      "second_factor_required",
    );
    expect((await client.api("/totp/verify", proof)).status).toBe(200);
  }
});

test("a user whose credentials could not be stored stays disabled until a later run finishes", async () => {
  const shell = testShell();
  const { store } = (await shell.app()).auth;
  await addVariedUsers(store);
  await shell.run("export users.csv");
  shell.env.DATABASE_URL = "file:second.db";
  await shell.run("migrate");
  const database = new (await import("libsql")).default("second.db");
  database.exec(
    "create trigger outage before insert on auth_credentials begin select raise(fail, 'down'); end",
  );

  expect((await shell.run("import users.csv --json")).code).toBe(4);
  const second = (await shell.app()).auth.store;
  expect((await second.getUserByEmail(EMAIL))?.disabledAtMs).toEqual(expect.any(Number));
  database.exec("drop trigger outage");
  expect((await shell.run("import users.csv")).code).toBe(0);
  expect(await everythingIn(second)).toEqual(await everythingIn(store));
});

test("a row cannot take another user's linked account", async () => {
  const shell = testShell();
  await addVariedUsers((await shell.app()).auth.store);
  const ada = (await shell.exported()).find((user) => user.email === EMAIL);
  const { json } = await shell.import([{ ...ada, id: "other", email: "other@example.com" }]);
  expect(json).toMatchObject({ imported: 0, refusals: [{ kind: "conflict" }] });
  expect(await shell.exported()).toHaveLength(4);
});

test("no cell of a CSV export starts a formula, whichever separator a spreadsheet assumes", async () => {
  const shell = testShell();
  await addVariedUsers((await shell.app()).auth.store);
  const cells: string[] = parse((await shell.run("export")).out).flat();
  expect(cells).toContain("'=cmd@example.com");
  expect(cells.flatMap((cell) => cell.split(";")).filter((part) => /^[=+\-@]/.test(part))).toEqual([]);
});

test("defusing a cell is reversible", () => {
  const unit = fc.constantFrom(..."'=+-@;\t\n\" a", "NULL", "\\N");
  const cell = fc.string({ unit }).map((text) => text.trim());
  fc.assert(
    fc.property(cell, (text) => readCell(writeCell(text)) === text),
    { seed: 1, numRuns: 3000 },
  );
});

test("an export replaces a file only when forced, and then makes it private", async () => {
  const shell = testShell();
  await shell.import([{ email: EMAIL, password_hash: HASH }]);
  writeFileSync("kept.csv", "mine", { mode: 0o644 });
  expect([(await shell.run("export kept.csv")).code, readFileSync("kept.csv", "utf8")]).toEqual([5, "mine"]);
  expect((await shell.run("export kept.csv --force")).code).toBe(0);
  expect(statSync("kept.csv").mode & 0o777).toBe(0o600);
  expect(readdirSync(".").filter((name) => name.startsWith("kept"))).toEqual(["kept.csv"]);
});
