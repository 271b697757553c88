import type { Database } from "../blog.ts";
import { CREATE_TABLES, tables } from "./sqlite.ts";

export interface Connection extends Database {
  close(): unknown;
}

/** Opens the blog's side of DATABASE_URL and creates its tables. Doorward's must exist by then. */
export async function connect(url: string): Promise<Connection> {
  if (/^postgres/i.test(url)) return (await import("./postgres.ts")).connect(url);
  if (url.endsWith(":memory:"))
    throw new Error('DATABASE_URL: the blog needs a file, such as "file:blog.db".');
  if (!/^(file:|(libsql|https?|wss?):\/\/)/i.test(url)) return (await import("./mysql.ts")).connect(url);

  const { drizzle } = await import("drizzle-orm/libsql");
  // Another process, such as the command line, may hold the file for a moment.
  const db = drizzle({ connection: { url, timeout: 5000 } });
  for (const statement of CREATE_TABLES) await db.run(statement);
  return { db, tables, close: () => db.$client.close() };
}
