import { sql } from "drizzle-orm";
import type { Dialect } from "../dialect.ts";
import { migrations } from "./migrations.ts";
import * as tables from "./schema.ts";

export const postgresDialect: Dialect = {
  tables,
  migrations,
  locksRows: true,
  hasReturning: true,
  hasBooleans: true,
  maxParams: 12_000,
  quote: (name) => `"${name}"`,
  // In arithmetic, Postgres would take a time for a 32-bit integer.
  placeholder: (index, value) => (typeof value === "number" ? `$${index + 1}::bigint` : `$${index + 1}`),
  onConflictUpdate: (key) => sql`on conflict (${key}) do update set`,
  jsonArrayOf: (column) => sql`json_agg(${column})::text`,
  deleteSome: (table, where, limit) =>
    sql`delete from ${table}
      where ctid = any(array(select ctid from ${table} where ${where} limit ${limit} for update skip locked))`,
  hashList: {
    params: (hashes) => [hashes.join()],
    // The subquery hides the list's length. If the planner saw it, it would plan each short list afresh.
    contains: (column, [list]) => sql`${column} = any((select string_to_array(${list}, ','))::text[])`,
  },
};
