import { schema } from "doorward/d1";
import type { FileType } from "doorward/routing";
import { integer, sqliteTable, text } from "drizzle-orm/sqlite-core";

/** For a SQLite file, a libSQL server and D1 alike. */
export const tables = {
  users: schema.users,
  posts: sqliteTable("posts", {
    id: text("id").primaryKey(),
    authorId: text("author_id").notNull(),
    title: text("title").notNull(),
    body: text("body").notNull(),
    createdAtMs: integer("created_at_ms").notNull(),
  }),
  avatars: sqliteTable("avatars", {
    id: text("id").primaryKey(),
    userId: text("user_id").notNull(),
    type: text("type").$type<FileType>().notNull(),
    base64: text("base64").notNull(),
    createdAtMs: integer("created_at_ms").notNull(),
  }),
};

/** A larger app would have drizzle-kit write its migrations. */
export const CREATE_TABLES = [
  `create table if not exists posts (
    id text primary key, author_id text not null references auth_users (id) on delete cascade,
    title text not null, body text not null, created_at_ms integer not null)`,
  "create index if not exists posts_created on posts (created_at_ms)",
  `create table if not exists avatars (
    id text primary key, user_id text not null references auth_users (id) on delete cascade,
    type text not null, base64 text not null, created_at_ms integer not null)`,
];
