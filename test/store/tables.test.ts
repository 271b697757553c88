import { schema as mysql } from "doorward/mysql";
import { schema as postgres } from "doorward/postgres";
import { schema as sqlite } from "doorward/sqlite";
import { type Column, getTableColumns, getTableName, type Table } from "drizzle-orm";
import { expect, test } from "vitest";
import { fieldsOf, tables } from "../../src/store/tables.ts";

function describe(schema: Record<string, Table>, columnsOf: (table: Table) => [string, Column][]) {
  const lines = Object.entries(schema).flatMap(([key, table]) =>
    columnsOf(table).map(([field, { name, dataType }]) => {
      return `${key}.${field} ${getTableName(table)}.${name} ${dataType.replace("custom", "string")}`;
    }),
  );
  return lines.sort();
}

test.each(Object.entries({ sqlite, postgres, mysql }))(
  "the queries name the same tables and columns as the %s schema",
  (_name, schema) => {
    expect(describe(tables, fieldsOf)).toEqual(
      describe(schema, (table) => Object.entries(getTableColumns(table))),
    );
  },
);
