import { inspect } from "node:util";
import { d1 } from "doorward/d1";
import { mysql } from "doorward/mysql";
import { postgres } from "doorward/postgres";
import { sqlite } from "doorward/sqlite";
import { expect, test } from "vitest";
import { parseAddress } from "../../src/store/mysql/address.ts";

test.each<[string, () => unknown, RegExp]>([
  ["a Postgres URL given to sqlite()", () => sqlite("postgres://u:hunter2@h/db"), /doorward\/postgres/],
  ["a Go address given to sqlite()", () => sqlite("u:hunter2@tcp(h:3306)/db"), /doorward\/mysql/],
  ["an empty path", () => sqlite(""), /file:auth\.db/],
  ["an unset variable", () => sqlite(undefined as never), /file:auth\.db/],
  ["a file URL with settings", () => sqlite("file:a.db?key=hunter2"), /no "\?" settings/],
  ["a MySQL URL given to postgres()", () => postgres("mysql://u:hunter2@h/db"), /postgres:\/\/user/],
  ["a slash in a password", () => postgres("postgres://u:hunter2/x@h/db"), /Percent-encode/],
  ["a slash after digits in a password", () => postgres("postgres://u:12/hunter2@h/db"), /Percent-encode/],
  ["a percent sign in a password", () => mysql("mysql://u:hunter2%@h/db"), /Percent-encode/],
  ["a MySQL URL with no database", () => mysql("mysql://u:hunter2@h"), /database's name/],
  ["an object that is not Drizzle", () => postgres({} as never), /node-postgres/],
  ["a client of another kind", () => mysql({ $client: {} }), /drizzle-orm\/mysql2/],
  ["a missing binding", () => d1(undefined as never), /wrangler\.toml/],
  ["a pool of none", () => postgres("postgres://u:hunter2@h/db", { poolSize: 0 }), /poolSize.*whole number/],
  ["an endless timeout", () => sqlite(":memory:", { queryTimeoutMs: Infinity }), /queryTimeoutMs/],
])("%s is refused with the remedy and no password", (_, create, remedy) => {
  expect(create).toThrow(
    expect.toSatisfy(
      (error: Error) =>
        error.name === "ConfigError" && remedy.test(error.message) && !/hunter2/.test(inspect(error)),
    ),
  );
});

test.each([
  "postgresql://u:p%2F,x@h/db?sslmode=require",
  "postgres://u:p@one:5432,two:5433/db",
  "postgres:///db",
])("%s is accepted", (url) => expect(() => postgres(url)).not.toThrow());

test.each([
  [
    "u:p@s:s/(w)%@tcp(db.example:3307)/app?parseTime=true",
    { password: "p@s:s/(w)%", host: "db.example", port: 3307 },
  ],
  ["u@tcp([::1])/app", { host: "::1", port: 3306, ssl: undefined }],
  ["u:p@unix(/run/mysqld.sock)/app", { socketPath: "/run/mysqld.sock" }],
  ["u:p@tcp(h)/app?tls=skip-verify", { ssl: { rejectUnauthorized: false } }],
  [
    "mysql://u:p%40@h/app?ssl-mode=REQUIRED",
    { password: "p@", ssl: { rejectUnauthorized: true, verifyIdentity: true } },
  ],
  ["mariadb://u@h/app?tls=false", { ssl: undefined }],
])("the MySQL address %s is read as its writer meant it", (address, settings) => {
  expect(parseAddress(address)).toMatchObject({ user: "u", database: "app", ...settings });
});
