import type { Fields } from "./columns.ts";

/** One user as a file has them, or why they cannot be read. In a SQLite file, `line` is the rowid. */
export type Row = { line: number } & ({ fields: Fields } | { fault: string });

export const MAX_ROW_LENGTH = 1024 * 1024;

/** Why one row is left out. It never quotes a cell that might hold a password or a hash. */
export class RowFault extends Error {
  override readonly name = "RowFault";
}
