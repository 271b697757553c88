import type { Migrations } from "../dialect.ts";

/** Instances take turns: even `create table if not exists` fails when raced. The number spells "door". */
const TAKE_TURN = "select pg_advisory_xact_lock(1685024626)";

export const migrations: Migrations = [
  [
    TAKE_TURN,
    `create table if not exists auth_users (
  id text collate "C" not null primary key,
  email text collate "C" not null,
  email_verified_at_ms bigint,
  name text,
  profile_picture text,
  password_hash text,
  password_history text not null,
  stamp text collate "C" not null,
  disabled_at_ms bigint,
  created_at_ms bigint not null,
  last_login_at_ms bigint
)`,
    "create unique index if not exists auth_users_email on auth_users (email)",
    "create index if not exists auth_users_created on auth_users (created_at_ms)",
    `create table if not exists auth_grants (
  user_id text collate "C" not null,
  name text collate "C" not null,
  primary key (user_id, name)
)`,
    "create index if not exists auth_grants_name on auth_grants (name)",
    `create table if not exists auth_sessions (
  token_hash text collate "C" not null primary key,
  id text collate "C" not null,
  guard text not null,
  provider text collate "C" not null,
  user_id text collate "C",
  stamp text collate "C" not null,
  remember boolean not null,
  second_factor boolean not null,
  created_at_ms bigint not null,
  authenticated_at_ms bigint not null,
  last_seen_at_ms bigint not null,
  expires_at_ms bigint not null,
  ip_address text,
  user_agent text,
  data text
)`,
    "create index if not exists auth_sessions_user on auth_sessions (user_id)",
    "create index if not exists auth_sessions_expiry on auth_sessions (expires_at_ms)",
    `create table if not exists auth_tokens (
  hash text collate "C" not null primary key,
  purpose text collate "C" not null,
  user_id text collate "C",
  email text collate "C",
  payload text,
  created_at_ms bigint not null,
  expires_at_ms bigint not null
)`,
    "create index if not exists auth_tokens_user on auth_tokens (user_id)",
    "create index if not exists auth_tokens_email on auth_tokens (email)",
    "create index if not exists auth_tokens_expiry on auth_tokens (expires_at_ms)",
    `create table if not exists auth_credentials (
  id text collate "C" not null primary key,
  user_id text collate "C" not null,
  kind text collate "C" not null,
  lookup_key text collate "C" not null,
  name text,
  data text not null,
  counter bigint not null,
  created_at_ms bigint not null,
  last_used_at_ms bigint
)`,
    "create unique index if not exists auth_credentials_key on auth_credentials (kind, lookup_key)",
    "create index if not exists auth_credentials_user on auth_credentials (user_id)",
    `create table if not exists auth_attempts (
  subject text collate "C" not null,
  bucket text collate "C" not null,
  count bigint not null,
  locked_until_ms bigint not null,
  expires_at_ms bigint not null,
  primary key (subject, bucket)
)`,
    "create index if not exists auth_attempts_expiry on auth_attempts (expires_at_ms)",
    `create table if not exists auth_rate_counters (
  lookup_key text collate "C" not null primary key,
  count bigint not null,
  expires_at_ms bigint not null
)`,
    "create index if not exists auth_rate_counters_expiry on auth_rate_counters (expires_at_ms)",
    `create table if not exists auth_audit (
  id bigint generated always as identity primary key,
  type text collate "C" not null,
  outcome text collate "C" not null,
  at_ms bigint not null,
  actor_id text collate "C",
  user_id text collate "C",
  email text,
  ip_address text,
  user_agent text,
  detail text not null
)`,
    "create index if not exists auth_audit_time on auth_audit (at_ms)",
    "create index if not exists auth_audit_type on auth_audit (type, id)",
    "create index if not exists auth_audit_type_time on auth_audit (type, at_ms)",
    "create index if not exists auth_audit_actor on auth_audit (actor_id, id)",
    "create index if not exists auth_audit_user on auth_audit (user_id, id)",
    `create table if not exists auth_migrations (
  version bigint not null primary key
)`,
  ],
];
