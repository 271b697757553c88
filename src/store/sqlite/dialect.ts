import { sql } from "drizzle-orm/sql";
import type { Dialect } from "../dialect.ts";
import { migrations } from "./migrations.ts";

export const sqliteDialect: Dialect = {
  migrations,
  locksRows: false,
  hasReturning: true,
  hasBooleans: false,
  maxParams: 2200,
  quote: (name) => `"${name}"`,
  placeholder: () => "?",
  onConflictUpdate: (key) => sql`on conflict (${key}) do update set`,
  jsonArrayOf: (column) => sql`json_group_array(${column})`,
  deleteSome: (table, where, limit) =>
    sql`delete from ${table} where rowid in (select rowid from ${table} where ${where} limit ${limit})`,
  hashList: {
    params: (hashes) => [JSON.stringify(hashes)],
    narrow: (select, column, [list]) =>
      sql`${select} where ${column} in (select value from json_each(${list}))`,
  },
};
