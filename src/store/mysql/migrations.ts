import type { Migrations } from "../dialect.ts";

/** MySQL commits each of these at once, so every one must be safe to repeat. */
export const migrations: Migrations = [
  [
    `create table if not exists auth_users (
  id varbinary(512) not null primary key,
  email varbinary(1280) not null,
  email_verified_at_ms bigint,
  name mediumtext,
  profile_picture mediumtext,
  password_hash varbinary(4096),
  password_history mediumtext not null,
  stamp varbinary(512) not null,
  disabled_at_ms bigint,
  created_at_ms bigint not null,
  last_login_at_ms bigint,
  unique index auth_users_email (email),
  index auth_users_created (created_at_ms)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_grants (
  user_id varbinary(512) not null,
  name varbinary(512) not null,
  primary key (user_id, name),
  index auth_grants_name (name)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_sessions (
  token_hash varbinary(256) not null primary key,
  id varbinary(512) not null,
  guard mediumtext not null,
  provider varbinary(512) not null,
  user_id varbinary(512),
  stamp varbinary(512) not null,
  remember boolean not null,
  second_factor boolean not null,
  created_at_ms bigint not null,
  authenticated_at_ms bigint not null,
  last_seen_at_ms bigint not null,
  expires_at_ms bigint not null,
  ip_address mediumtext,
  user_agent mediumtext,
  data mediumtext,
  index auth_sessions_user (user_id),
  index auth_sessions_expiry (expires_at_ms)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_tokens (
  hash varbinary(256) not null primary key,
  purpose varbinary(256) not null,
  user_id varbinary(512),
  email varbinary(1280),
  payload mediumtext,
  created_at_ms bigint not null,
  expires_at_ms bigint not null,
  index auth_tokens_user (user_id),
  index auth_tokens_email (email),
  index auth_tokens_expiry (expires_at_ms)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_credentials (
  id varbinary(512) not null primary key,
  user_id varbinary(512) not null,
  kind varbinary(256) not null,
  lookup_key varbinary(1020) not null,
  name mediumtext,
  data mediumtext not null,
  counter bigint not null,
  created_at_ms bigint not null,
  last_used_at_ms bigint,
  unique index auth_credentials_key (kind, lookup_key),
  index auth_credentials_user (user_id)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_attempts (
  subject varbinary(512) not null,
  bucket varbinary(256) not null,
  count bigint not null,
  locked_until_ms bigint not null,
  expires_at_ms bigint not null,
  primary key (subject, bucket),
  index auth_attempts_expiry (expires_at_ms)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_rate_counters (
  lookup_key varbinary(1020) not null primary key,
  count bigint not null,
  expires_at_ms bigint not null,
  index auth_rate_counters_expiry (expires_at_ms)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_audit (
  id bigint not null auto_increment primary key,
  type varbinary(512) not null,
  outcome varbinary(64) not null,
  at_ms bigint not null,
  actor_id varbinary(512),
  user_id varbinary(512),
  email mediumtext,
  ip_address mediumtext,
  user_agent mediumtext,
  detail mediumtext not null,
  index auth_audit_time (at_ms),
  index auth_audit_type (type, id),
  index auth_audit_type_time (type, at_ms),
  index auth_audit_actor (actor_id, id),
  index auth_audit_user (user_id, id)
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
    `create table if not exists auth_migrations (
  version bigint not null primary key
) engine = InnoDB default charset = utf8mb4 row_format = dynamic`,
  ],
];
