import { getTableName, type Table } from "drizzle-orm";

interface TableConfig {
  columns: { name: string; notNull: boolean; primary: boolean; getSQLType(): string }[];
  primaryKeys: { columns: { name: string }[] }[];
  indexes: { config: { name?: string; unique?: boolean; columns: unknown[] } }[];
}

/** One line for each column and index of a Drizzle schema, to compare with a database's catalogue. */
export function describeSchema<T extends Table>(
  schema: Record<string, T>,
  configOf: (table: T) => TableConfig,
) {
  const list = (columns: unknown[]) => columns.map((column) => (column as { name: string }).name).join();
  const lines = Object.values(schema).flatMap((table) => {
    const { columns, primaryKeys, indexes } = configOf(table);
    return [
      ...columns.map(
        (column) => `${column.name} ${column.getSQLType()} ${column.notNull ? "required" : "optional"}`,
      ),
      `PRIMARY unique ${list(primaryKeys[0]?.columns ?? columns.filter((column) => column.primary))}`,
      ...indexes.map(
        ({ config }) => `${config.name} ${config.unique ? "unique" : "plain"} ${list(config.columns)}`,
      ),
    ].map((line) => `${getTableName(table)} ${line}`);
  });
  return lines.sort();
}
