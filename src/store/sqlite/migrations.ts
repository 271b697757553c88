import type { Migrations } from "../dialect.ts";

export const migrations: Migrations = [
  [
    `create table if not exists auth_users (
  id text not null primary key,
  email text not null,
  email_verified_at_ms integer,
  name text,
  profile_picture text,
  password_hash text,
  password_history text not null,
  stamp text not null,
  disabled_at_ms integer,
  created_at_ms integer not null,
  last_login_at_ms integer
)`,
    "create unique index if not exists auth_users_email on auth_users (email)",
    "create index if not exists auth_users_created on auth_users (created_at_ms)",
    `create table if not exists auth_grants (
  user_id text not null,
  name text not null,
  primary key (user_id, name)
) without rowid`,
    "create index if not exists auth_grants_name on auth_grants (name)",
    `create table if not exists auth_sessions (
  token_hash text not null primary key,
  id text not null,
  guard text not null,
  provider text not null,
  user_id text,
  stamp text not null,
  remember integer not null,
  second_factor integer not null,
  created_at_ms integer not null,
  authenticated_at_ms integer not null,
  last_seen_at_ms integer not null,
  expires_at_ms integer not null,
  ip_address text,
  user_agent text,
  data text
)`,
    "create index if not exists auth_sessions_user on auth_sessions (user_id)",
    "create index if not exists auth_sessions_expiry on auth_sessions (expires_at_ms)",
    `create table if not exists auth_tokens (
  hash text not null primary key,
  purpose text not null,
  user_id text,
  email text,
  payload text,
  created_at_ms integer not null,
  expires_at_ms integer not null
)`,
    "create index if not exists auth_tokens_user on auth_tokens (user_id)",
    "create index if not exists auth_tokens_email on auth_tokens (email)",
    "create index if not exists auth_tokens_expiry on auth_tokens (expires_at_ms)",
    `create table if not exists auth_credentials (
  id text not null primary key,
  user_id text not null,
  kind text not null,
  lookup_key text not null,
  name text,
  data text not null,
  counter integer not null,
  created_at_ms integer not null,
  last_used_at_ms integer
)`,
    "create unique index if not exists auth_credentials_key on auth_credentials (kind, lookup_key)",
    "create index if not exists auth_credentials_user on auth_credentials (user_id)",
    `create table if not exists auth_attempts (
  subject text not null,
  bucket text not null,
  count integer not null,
  locked_until_ms integer not null,
  expires_at_ms integer not null,
  primary key (subject, bucket)
)`,
    "create index if not exists auth_attempts_expiry on auth_attempts (expires_at_ms)",
    `create table if not exists auth_rate_counters (
  lookup_key text not null primary key,
  count integer not null,
  expires_at_ms integer not null
)`,
    "create index if not exists auth_rate_counters_expiry on auth_rate_counters (expires_at_ms)",
    `create table if not exists auth_audit (
  id integer not null primary key autoincrement,
  type text not null,
  outcome text not null,
  at_ms integer not null,
  actor_id text,
  user_id text,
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
  version integer not null primary key
)`,
  ],
];
