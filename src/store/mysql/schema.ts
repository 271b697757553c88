// By their own paths: the package's index would add every query builder to each cold start.
import { bigint } from "drizzle-orm/mysql-core/columns/bigint";
import { boolean } from "drizzle-orm/mysql-core/columns/boolean";
import { mediumtext } from "drizzle-orm/mysql-core/columns/text";
import { varbinary } from "drizzle-orm/mysql-core/columns/varbinary";
import { index, uniqueIndex } from "drizzle-orm/mysql-core/indexes";
import { primaryKey } from "drizzle-orm/mysql-core/primary-keys";
import { mysqlTable } from "drizzle-orm/mysql-core/table";

// Keys are binary, at four bytes a character: no collation that MySQL and MariaDB share tells
// apart case, accents and trailing spaces.

const asNumber = { mode: "number" } as const;

export const users = mysqlTable(
  "auth_users",
  {
    id: varbinary("id", { length: 512 }).primaryKey(),
    email: varbinary("email", { length: 1280 }).notNull(),
    emailVerifiedAtMs: bigint("email_verified_at_ms", asNumber),
    name: mediumtext("name"),
    profilePicture: mediumtext("profile_picture"),
    passwordHash: varbinary("password_hash", { length: 4096 }),
    passwordHistory: mediumtext("password_history").notNull(),
    stamp: varbinary("stamp", { length: 512 }).notNull(),
    disabledAtMs: bigint("disabled_at_ms", asNumber),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    lastLoginAtMs: bigint("last_login_at_ms", asNumber),
  },
  (table) => [
    uniqueIndex("auth_users_email").on(table.email),
    index("auth_users_created").on(table.createdAtMs),
  ],
);

export const grants = mysqlTable(
  "auth_grants",
  {
    userId: varbinary("user_id", { length: 512 }).notNull(),
    name: varbinary("name", { length: 512 }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.name] }), index("auth_grants_name").on(table.name)],
);

export const sessions = mysqlTable(
  "auth_sessions",
  {
    tokenHash: varbinary("token_hash", { length: 256 }).primaryKey(),
    id: varbinary("id", { length: 512 }).notNull(),
    guard: mediumtext("guard").notNull(),
    provider: varbinary("provider", { length: 512 }).notNull(),
    userId: varbinary("user_id", { length: 512 }),
    stamp: varbinary("stamp", { length: 512 }).notNull(),
    remember: boolean("remember").notNull(),
    secondFactor: boolean("second_factor").notNull(),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    authenticatedAtMs: bigint("authenticated_at_ms", asNumber).notNull(),
    lastSeenAtMs: bigint("last_seen_at_ms", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
    ipAddress: mediumtext("ip_address"),
    userAgent: mediumtext("user_agent"),
    data: mediumtext("data"),
  },
  (table) => [
    index("auth_sessions_user").on(table.userId),
    index("auth_sessions_expiry").on(table.expiresAtMs),
  ],
);

export const tokens = mysqlTable(
  "auth_tokens",
  {
    hash: varbinary("hash", { length: 256 }).primaryKey(),
    purpose: varbinary("purpose", { length: 256 }).notNull(),
    userId: varbinary("user_id", { length: 512 }),
    email: varbinary("email", { length: 1280 }),
    payload: mediumtext("payload"),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
  },
  (table) => [
    index("auth_tokens_user").on(table.userId),
    index("auth_tokens_email").on(table.email),
    index("auth_tokens_expiry").on(table.expiresAtMs),
  ],
);

export const credentials = mysqlTable(
  "auth_credentials",
  {
    id: varbinary("id", { length: 512 }).primaryKey(),
    userId: varbinary("user_id", { length: 512 }).notNull(),
    kind: varbinary("kind", { length: 256 }).notNull(),
    key: varbinary("lookup_key", { length: 1020 }).notNull(),
    name: mediumtext("name"),
    data: mediumtext("data").notNull(),
    counter: bigint("counter", asNumber).notNull(),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    lastUsedAtMs: bigint("last_used_at_ms", asNumber),
  },
  (table) => [
    uniqueIndex("auth_credentials_key").on(table.kind, table.key),
    index("auth_credentials_user").on(table.userId),
  ],
);

export const attempts = mysqlTable(
  "auth_attempts",
  {
    subject: varbinary("subject", { length: 512 }).notNull(),
    bucket: varbinary("bucket", { length: 256 }).notNull(),
    count: bigint("count", asNumber).notNull(),
    lockedUntilMs: bigint("locked_until_ms", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.subject, table.bucket] }),
    index("auth_attempts_expiry").on(table.expiresAtMs),
  ],
);

export const rateCounters = mysqlTable(
  "auth_rate_counters",
  {
    key: varbinary("lookup_key", { length: 1020 }).primaryKey(),
    count: bigint("count", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
  },
  (table) => [index("auth_rate_counters_expiry").on(table.expiresAtMs)],
);

export const audit = mysqlTable(
  "auth_audit",
  {
    id: bigint("id", asNumber).primaryKey().autoincrement(),
    type: varbinary("type", { length: 512 }).notNull(),
    outcome: varbinary("outcome", { length: 64 }).notNull(),
    atMs: bigint("at_ms", asNumber).notNull(),
    actorId: varbinary("actor_id", { length: 512 }),
    userId: varbinary("user_id", { length: 512 }),
    email: mediumtext("email"),
    ipAddress: mediumtext("ip_address"),
    userAgent: mediumtext("user_agent"),
    detail: mediumtext("detail").notNull(),
  },
  (table) => [
    index("auth_audit_time").on(table.atMs),
    index("auth_audit_type").on(table.type, table.id),
    index("auth_audit_type_time").on(table.type, table.atMs),
    index("auth_audit_actor").on(table.actorId, table.id),
    index("auth_audit_user").on(table.userId, table.id),
  ],
);

export const migrations = mysqlTable("auth_migrations", {
  version: bigint("version", asNumber).primaryKey(),
});
