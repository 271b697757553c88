import { schema } from "doorward/postgres";
import { bigint, pgTable, text } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import type { Connection } from "./connect.ts";

const tables = {
  users: schema.users,
  posts: pgTable("posts", {
    id: text("id").primaryKey(),
    authorId: text("author_id").notNull(),
    title: text("title").notNull(),
    body: text("body").notNull(),
    createdAtMs: bigint("created_at_ms", { mode: "number" }).notNull(),
  }),
  avatars: pgTable("avatars", {
    id: text("id").primaryKey(),
    userId: text("user_id").notNull(),
    type: text("type").notNull(),
    base64: text("base64").notNull(),
    createdAtMs: bigint("created_at_ms", { mode: "number" }).notNull(),
  }),
};

// One transaction. Its lock lets several instances start at once.
const CREATE_TABLES = `
  select pg_advisory_xact_lock(hashtext('blog tables'));
  create table if not exists posts (
    id text primary key, author_id text collate "C" not null references auth_users (id) on delete cascade,
    title text not null, body text not null, created_at_ms bigint not null);
  create index if not exists posts_created on posts (created_at_ms);
  create table if not exists avatars (
    id text primary key, user_id text collate "C" not null references auth_users (id) on delete cascade,
    type text not null, base64 text not null, created_at_ms bigint not null)`;

export async function connect(url: string): Promise<Connection> {
  const client = postgres(url, { onnotice: () => {} });
  await client.unsafe(CREATE_TABLES);
  return { db: drizzle(client), tables, close: () => client.end({ timeout: 5 }) } as unknown as Connection;
}
