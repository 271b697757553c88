import { pathToFileURL } from "node:url";
import Engine from "libsql";
import { Failure } from "../failure.ts";
import type { Columns } from "./columns.ts";
import type { Row } from "./row.ts";

const PAGE_SIZE = 1000;
const TELLING_COLUMNS = [
  "email",
  "password_hash",
  "email_verified",
  "verification_token",
  "failed_login_attempts",
];
const CARRIED_COLUMNS = [
  "id",
  "email",
  "password_hash",
  "email_verified",
  "email_verified_at",
  "last_login_at",
  "created_at",
  "name",
  "profile_picture",
  "two_factor_enabled",
];
/** Idan's history holds the current hash too; ours holds only earlier ones. */
const HISTORY = `(select json_group_array(password_hash) from (
  select password_hash from password_history
  where user_id = users.id and password_hash <> users.password_hash order by created_at desc
))`;

function columnsOf(database: Engine.Database, table: string): string[] {
  return database.prepare("select name from pragma_table_info(?)").raw(true).all(table).flat() as string[];
}

function* readUsers(database: Engine.Database, columns: Columns): Generator<Row> {
  const present = columnsOf(database, "users");
  // Hashes from another program would be tagged as Idan's, and never match.
  if (!TELLING_COLUMNS.every((name) => present.includes(name))) {
    throw new Failure(
      "file",
      "This SQLite file is not Idan's. Save its users as CSV or JSON, and import that.",
    );
  }
  const history = columnsOf(database, "password_history").length > 0 ? HISTORY : "null";
  const carried = CARRIED_COLUMNS.filter((name) => present.includes(name));
  const page = database.prepare(
    `select rowid as line, ${carried}, ${history} as password_history from users
     where rowid > ? order by rowid limit ${PAGE_SIZE}`,
  );
  for (let lastLine = 0; ; ) {
    const records = page.all(lastLine) as { line: number }[];
    if (records.length === 0) return;
    for (const { line, ...record } of records) {
      lastLine = line;
      yield { line, fields: columns.fieldsOf(record, line) };
    }
  }
}

export async function* readIdan(path: string, columns: Columns): AsyncGenerator<Row> {
  let database: Engine.Database | undefined;
  try {
    // The driver ignores its own `readonly` option.
    database = new Engine(`${pathToFileURL(path)}?mode=ro`, { timeout: 5_000 });
    yield* readUsers(database, columns);
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure("file", `The SQLite file cannot be read: ${(error as Error).message}`);
  } finally {
    database?.close();
  }
}
