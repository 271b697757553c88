import { d1 } from "doorward/d1";
import { mysql, schema as mysqlSchema } from "doorward/mysql";
import { postgres, schema as postgresSchema } from "doorward/postgres";
import { getTableConfig as mysqlConfig } from "drizzle-orm/mysql-core";
import { drizzle as onMysql2 } from "drizzle-orm/mysql2";
import { getTableConfig as postgresConfig } from "drizzle-orm/pg-core";
import { drizzle as onPostgresJs } from "drizzle-orm/postgres-js";
import { describe, expect, onTestFinished, test } from "vitest";
import { migrationScript } from "../../../src/store/migration-script.ts";
import { migrations as mysqlMigrations } from "../../../src/store/mysql/migrations.ts";
import { migrations as postgresMigrations } from "../../../src/store/postgres/migrations.ts";
import { aUser } from "../../../src/testing/store-contract-samples.ts";
import { describeSchema } from "../../store/schema-check.ts";
import { freshDatabaseUrl } from "../../support/servers.ts";
import { runSql } from "../../support/servers-clients.ts";
import { borrowD1 } from "../../support/servers-d1.ts";

const POSTGRES_CATALOGUE = `
  select table_name::text, column_name::text, data_type || coalesce(' collate "' || collation_name || '"', ''),
    case is_nullable when 'NO' then 'required' else 'optional' end
  from information_schema.columns where table_schema = 'public'
  union all select indrelid::regclass::text, case when indisprimary then 'PRIMARY' else indexrelid::regclass::text end,
    case when indisunique then 'unique' else 'plain' end,
    (select string_agg(attname, ',' order by attnum) from pg_attribute where attrelid = indexrelid)
  from pg_index where indrelid::regclass::text like 'auth%'`;

const MARIADB_CATALOGUE = `
  select table_name, column_name, replace(replace(column_type, 'tinyint(1)', 'boolean'), 'bigint(20)', 'bigint'),
    if(is_nullable = 'NO', 'required', 'optional')
  from information_schema.columns where table_schema = database()
  union all select table_name, index_name, if(max(non_unique), 'plain', 'unique'), group_concat(column_name order by seq_in_index)
  from information_schema.statistics where table_schema = database() group by table_name, index_name`;

describe.each([
  {
    kind: "postgres" as const,
    create: postgres,
    migrations: postgresMigrations,
    catalogue: POSTGRES_CATALOGUE,
    described: describeSchema(postgresSchema, postgresConfig),
  },
  {
    kind: "mariadb" as const,
    create: mysql,
    migrations: mysqlMigrations,
    catalogue: MARIADB_CATALOGUE,
    described: describeSchema(mysqlSchema, mysqlConfig),
  },
])("$kind", ({ kind, create, migrations, catalogue, described }) => {
  const tablesIn = async (url: string) => (await runSql(url, catalogue)).map((row) => row.join(" ")).sort();

  function open(url: string) {
    const store = create(url);
    onTestFinished(() => store.close());
    return store;
  }

  test("six instances migrate at once, and the result matches the Drizzle schema", async () => {
    const url = await freshDatabaseUrl(kind);
    await Promise.all(Array.from({ length: 6 }, () => open(url).migrate()));
    expect(await tablesIn(url)).toEqual(described);
  });

  test("a migration that stopped half way is finished by the next", async () => {
    const url = await freshDatabaseUrl(kind);
    await runSql(url, migrations[0]!.slice(0, 5).join(";"));
    const store = open(url);
    await expect(store.checkSchema()).rejects.toThrow(/doorward migrate/);
    await store.migrate();
    expect(await tablesIn(url)).toEqual(described);
  });

  test("the printed script migrates a database, and a newer database is refused", async () => {
    const url = await freshDatabaseUrl(kind);
    await runSql(url, migrationScript(migrations));
    const store = open(url);
    await store.checkSchema();
    await runSql(url, "insert into auth_migrations values (999)");
    await expect(store.migrate()).rejects.toThrow(/999.*Upgrade/);
  });
});

test("six instances migrate one D1 database at once", async () => {
  const { binding, giveBack } = await borrowD1();
  onTestFinished(giveBack);
  await Promise.all(Array.from({ length: 6 }, () => d1(binding).migrate()));
  expect(await d1(binding).countUsers()).toBe(0);
});

test("the app reads users through the schema, on its own postgres.js, after the store has closed", async () => {
  const db = onPostgresJs({ connection: { url: await freshDatabaseUrl("postgres"), onnotice() {} } });
  onTestFinished(() => db.$client.end());
  const store = postgres(db);
  await store.migrate();
  await store.createUser(aUser("zoë"));
  await store.close();
  expect(await db.select().from(postgresSchema.users)).toMatchObject([
    { id: "zoë", email: "zoë@example.com" },
  ]);
});

test("the app reads users through the schema, on its own mysql2, after the store has closed", async () => {
  const db = onMysql2(await freshDatabaseUrl("mariadb"));
  onTestFinished(() => db.$client.promise().end());
  const store = mysql(db);
  await store.migrate();
  await store.createUser(aUser("zoë"));
  await store.close();
  expect(await db.select().from(mysqlSchema.users)).toMatchObject([{ id: "zoë", email: "zoë@example.com" }]);
});
