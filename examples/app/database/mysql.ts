import { connectionOptions, schema } from "doorward/mysql";
import { bigint, mediumtext, mysqlTable, text, varbinary, varchar } from "drizzle-orm/mysql-core";
import { drizzle } from "drizzle-orm/mysql2";
import { createPool } from "mysql2/promise";
import type { Connection } from "./connect.ts";

const tables = {
  users: schema.users,
  posts: mysqlTable("posts", {
    id: varchar("id", { length: 36 }).primaryKey(),
    authorId: varbinary("author_id", { length: 512 }).notNull(),
    title: text("title").notNull(),
    body: mediumtext("body").notNull(),
    createdAtMs: bigint("created_at_ms", { mode: "number" }).notNull(),
  }),
  avatars: mysqlTable("avatars", {
    id: varchar("id", { length: 36 }).primaryKey(),
    userId: varbinary("user_id", { length: 512 }).notNull(),
    type: text("type").notNull(),
    base64: mediumtext("base64").notNull(),
    createdAtMs: bigint("created_at_ms", { mode: "number" }).notNull(),
  }),
};

const CREATE_TABLES = [
  `create table if not exists posts (
    id varchar(36) primary key, author_id varbinary(512) not null,
    title text not null, body mediumtext not null, created_at_ms bigint not null, index (created_at_ms),
    foreign key (author_id) references auth_users (id) on delete cascade) charset utf8mb4 collate utf8mb4_bin`,
  `create table if not exists avatars (
    id varchar(36) primary key, user_id varbinary(512) not null,
    type text not null, base64 mediumtext not null, created_at_ms bigint not null,
    foreign key (user_id) references auth_users (id) on delete cascade) charset utf8mb4 collate utf8mb4_bin`,
];

export async function connect(url: string): Promise<Connection> {
  const pool = createPool(connectionOptions(url));
  for (const statement of CREATE_TABLES) await pool.query(statement);
  return { db: drizzle(pool), tables, close: () => pool.end() } as unknown as Connection;
}
