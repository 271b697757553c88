// By their own paths: the package's index would add every query builder to each cold start.
import { bigint } from "drizzle-orm/pg-core/columns/bigint";
import { boolean } from "drizzle-orm/pg-core/columns/boolean";
import { customType } from "drizzle-orm/pg-core/columns/custom";
import { text } from "drizzle-orm/pg-core/columns/text";
import { index, uniqueIndex } from "drizzle-orm/pg-core/indexes";
import { primaryKey } from "drizzle-orm/pg-core/primary-keys";
import { pgTable } from "drizzle-orm/pg-core/table";

/** Sorts by bytes whatever the database's locale, so that its index serves a prefix search. */
const key = customType<{ data: string }>({ dataType: () => 'text collate "C"' });
const asNumber = { mode: "number" } as const;

export const users = pgTable(
  "auth_users",
  {
    id: key("id").primaryKey(),
    email: key("email").notNull(),
    emailVerifiedAtMs: bigint("email_verified_at_ms", asNumber),
    name: text("name"),
    profilePicture: text("profile_picture"),
    passwordHash: text("password_hash"),
    passwordHistory: text("password_history").notNull(),
    stamp: key("stamp").notNull(),
    disabledAtMs: bigint("disabled_at_ms", asNumber),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    lastLoginAtMs: bigint("last_login_at_ms", asNumber),
  },
  (table) => [
    uniqueIndex("auth_users_email").on(table.email),
    index("auth_users_created").on(table.createdAtMs),
  ],
);

export const grants = pgTable(
  "auth_grants",
  {
    userId: key("user_id").notNull(),
    name: key("name").notNull(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.name] }), index("auth_grants_name").on(table.name)],
);

export const sessions = pgTable(
  "auth_sessions",
  {
    tokenHash: key("token_hash").primaryKey(),
    id: key("id").notNull(),
    guard: text("guard").notNull(),
    provider: key("provider").notNull(),
    userId: key("user_id"),
    stamp: key("stamp").notNull(),
    remember: boolean("remember").notNull(),
    secondFactor: boolean("second_factor").notNull(),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    authenticatedAtMs: bigint("authenticated_at_ms", asNumber).notNull(),
    lastSeenAtMs: bigint("last_seen_at_ms", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
    ipAddress: text("ip_address"),
    userAgent: text("user_agent"),
    data: text("data"),
  },
  (table) => [
    index("auth_sessions_user").on(table.userId),
    index("auth_sessions_expiry").on(table.expiresAtMs),
  ],
);

export const tokens = pgTable(
  "auth_tokens",
  {
    hash: key("hash").primaryKey(),
    purpose: key("purpose").notNull(),
    userId: key("user_id"),
    email: key("email"),
    payload: text("payload"),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
  },
  (table) => [
    index("auth_tokens_user").on(table.userId),
    index("auth_tokens_email").on(table.email),
    index("auth_tokens_expiry").on(table.expiresAtMs),
  ],
);

export const credentials = pgTable(
  "auth_credentials",
  {
    id: key("id").primaryKey(),
    userId: key("user_id").notNull(),
    kind: key("kind").notNull(),
    key: key("lookup_key").notNull(),
    name: text("name"),
    data: text("data").notNull(),
    counter: bigint("counter", asNumber).notNull(),
    createdAtMs: bigint("created_at_ms", asNumber).notNull(),
    lastUsedAtMs: bigint("last_used_at_ms", asNumber),
  },
  (table) => [
    uniqueIndex("auth_credentials_key").on(table.kind, table.key),
    index("auth_credentials_user").on(table.userId),
  ],
);

export const attempts = pgTable(
  "auth_attempts",
  {
    subject: key("subject").notNull(),
    bucket: key("bucket").notNull(),
    count: bigint("count", asNumber).notNull(),
    lockedUntilMs: bigint("locked_until_ms", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.subject, table.bucket] }),
    index("auth_attempts_expiry").on(table.expiresAtMs),
  ],
);

export const rateCounters = pgTable(
  "auth_rate_counters",
  {
    key: key("lookup_key").primaryKey(),
    count: bigint("count", asNumber).notNull(),
    expiresAtMs: bigint("expires_at_ms", asNumber).notNull(),
  },
  (table) => [index("auth_rate_counters_expiry").on(table.expiresAtMs)],
);

export const audit = pgTable(
  "auth_audit",
  {
    id: bigint("id", asNumber).primaryKey().generatedAlwaysAsIdentity(),
    type: key("type").notNull(),
    outcome: key("outcome").notNull(),
    atMs: bigint("at_ms", asNumber).notNull(),
    actorId: key("actor_id"),
    userId: key("user_id"),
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

export const migrations = pgTable("auth_migrations", {
  version: bigint("version", asNumber).primaryKey(),
});
