// By their own paths: the package's index would add every query builder to each cold start.
import { integer } from "drizzle-orm/sqlite-core/columns/integer";
import { text } from "drizzle-orm/sqlite-core/columns/text";
import { index, uniqueIndex } from "drizzle-orm/sqlite-core/indexes";
import { primaryKey } from "drizzle-orm/sqlite-core/primary-keys";
import { sqliteTable } from "drizzle-orm/sqlite-core/table";

export const users = sqliteTable(
  "auth_users",
  {
    id: text("id").primaryKey(),
    email: text("email").notNull(),
    emailVerifiedAtMs: integer("email_verified_at_ms"),
    name: text("name"),
    profilePicture: text("profile_picture"),
    passwordHash: text("password_hash"),
    passwordHistory: text("password_history").notNull(),
    stamp: text("stamp").notNull(),
    disabledAtMs: integer("disabled_at_ms"),
    createdAtMs: integer("created_at_ms").notNull(),
    lastLoginAtMs: integer("last_login_at_ms"),
  },
  (table) => [
    uniqueIndex("auth_users_email").on(table.email),
    index("auth_users_created").on(table.createdAtMs),
  ],
);

export const grants = sqliteTable(
  "auth_grants",
  {
    userId: text("user_id").notNull(),
    name: text("name").notNull(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.name] }), index("auth_grants_name").on(table.name)],
);

export const sessions = sqliteTable(
  "auth_sessions",
  {
    tokenHash: text("token_hash").primaryKey(),
    id: text("id").notNull(),
    guard: text("guard").notNull(),
    provider: text("provider").notNull(),
    userId: text("user_id"),
    stamp: text("stamp").notNull(),
    remember: integer("remember", { mode: "boolean" }).notNull(),
    secondFactor: integer("second_factor", { mode: "boolean" }).notNull(),
    createdAtMs: integer("created_at_ms").notNull(),
    authenticatedAtMs: integer("authenticated_at_ms").notNull(),
    lastSeenAtMs: integer("last_seen_at_ms").notNull(),
    expiresAtMs: integer("expires_at_ms").notNull(),
    ipAddress: text("ip_address"),
    userAgent: text("user_agent"),
    data: text("data"),
  },
  (table) => [
    index("auth_sessions_user").on(table.userId),
    index("auth_sessions_expiry").on(table.expiresAtMs),
  ],
);

export const tokens = sqliteTable(
  "auth_tokens",
  {
    hash: text("hash").primaryKey(),
    purpose: text("purpose").notNull(),
    userId: text("user_id"),
    email: text("email"),
    payload: text("payload"),
    createdAtMs: integer("created_at_ms").notNull(),
    expiresAtMs: integer("expires_at_ms").notNull(),
  },
  (table) => [
    index("auth_tokens_user").on(table.userId),
    index("auth_tokens_email").on(table.email),
    index("auth_tokens_expiry").on(table.expiresAtMs),
  ],
);

export const credentials = sqliteTable(
  "auth_credentials",
  {
    id: text("id").primaryKey(),
    userId: text("user_id").notNull(),
    kind: text("kind").notNull(),
    key: text("lookup_key").notNull(),
    name: text("name"),
    data: text("data").notNull(),
    counter: integer("counter").notNull(),
    createdAtMs: integer("created_at_ms").notNull(),
    lastUsedAtMs: integer("last_used_at_ms"),
  },
  (table) => [
    uniqueIndex("auth_credentials_key").on(table.kind, table.key),
    index("auth_credentials_user").on(table.userId),
  ],
);

export const attempts = sqliteTable(
  "auth_attempts",
  {
    subject: text("subject").notNull(),
    bucket: text("bucket").notNull(),
    count: integer("count").notNull(),
    lockedUntilMs: integer("locked_until_ms").notNull(),
    expiresAtMs: integer("expires_at_ms").notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.subject, table.bucket] }),
    index("auth_attempts_expiry").on(table.expiresAtMs),
  ],
);

export const rateCounters = sqliteTable(
  "auth_rate_counters",
  {
    key: text("lookup_key").primaryKey(),
    count: integer("count").notNull(),
    expiresAtMs: integer("expires_at_ms").notNull(),
  },
  (table) => [index("auth_rate_counters_expiry").on(table.expiresAtMs)],
);

export const audit = sqliteTable(
  "auth_audit",
  {
    id: integer("id").primaryKey({ autoIncrement: true }),
    type: text("type").notNull(),
    outcome: text("outcome").notNull(),
    atMs: integer("at_ms").notNull(),
    actorId: text("actor_id"),
    userId: text("user_id"),
    email: text("email"),
    ipAddress: text("ip_address"),
    userAgent: text("user_agent"),
    detail: text("detail").notNull(),
  },
  (table) => [
    index("auth_audit_time").on(table.atMs),
    index("auth_audit_type").on(table.type, table.id),
    index("auth_audit_type_time").on(table.type, table.atMs),
    index("auth_audit_actor").on(table.actorId, table.id),
    index("auth_audit_user").on(table.userId, table.id),
  ],
);

export const migrations = sqliteTable("auth_migrations", {
  version: integer("version").primaryKey(),
});
