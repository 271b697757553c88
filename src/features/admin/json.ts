import { toUser } from "../../accounts/user.ts";
import {
  anInteger,
  aString,
  aStringOrNull,
  aTime,
  aTimeOrNull,
  listOf,
  objectOf,
  userFields,
} from "../../http/answers.ts";
import { isoTime, isoTimeOrNull, type SessionJson, type UserJson, userJson } from "../../http/json.ts";
import type { CredentialRecord, UserRecord } from "../../store/records.ts";
import type { AuditEventJson } from "../audit/entries.ts";
import { PERMISSION_PREFIX } from "../roles/permissions.ts";

/** Each answer is built field by field, so that no hash, stamp or credential data can ride along. */

export interface AdminUserJson extends UserJson {
  disabled_at: string | null;
  roles: string[];
  /** Direct grants only. */
  permissions: string[];
}

/** A second factor, a passkey or a linked account. */
export interface CredentialJson {
  id: string;
  kind: string;
  name: string | null;
  created_at: string;
  last_used_at: string | null;
}

export interface UserDetailJson {
  user: AdminUserJson;
  has_password: boolean;
  locked_until: string | null;
  sessions: SessionJson[];
  credentials: CredentialJson[];
  /** The newest that happened to this user. */
  events: AuditEventJson[];
}

export interface DayJson {
  /** `YYYY-MM-DD`, in UTC. */
  date: string;
  sign_ups: number;
  sign_ins: number;
  failed_sign_ins: number;
}

export interface OverviewJson {
  user_count: number;
  days: DayJson[];
}

export const anAdminUser: object = objectOf({
  ...userFields,
  disabled_at: aTimeOrNull,
  roles: listOf(aString),
  permissions: listOf(aString),
});

export const aCredential: object = objectOf({
  id: aString,
  kind: aString,
  name: aStringOrNull,
  created_at: aTime,
  last_used_at: aTimeOrNull,
});

export const aDay: object = objectOf({
  date: { type: "string", format: "date" },
  sign_ups: anInteger,
  sign_ins: anInteger,
  failed_sign_ins: anInteger,
});

export function adminUserJson(user: UserRecord): AdminUserJson {
  return {
    ...userJson(user),
    disabled_at: isoTimeOrNull(user.disabledAtMs),
    roles: toUser(user).roles,
    permissions: user.grants
      .filter((grant) => grant.startsWith(PERMISSION_PREFIX))
      .map((grant) => grant.slice(PERMISSION_PREFIX.length)),
  };
}

export function credentialJson(credential: CredentialRecord): CredentialJson {
  return {
    id: credential.id,
    kind: credential.kind,
    name: credential.name,
    created_at: isoTime(credential.createdAtMs),
    last_used_at: isoTimeOrNull(credential.lastUsedAtMs),
  };
}
