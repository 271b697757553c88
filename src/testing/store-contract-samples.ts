import type { CredentialRecord, SessionRecord, TokenRecord, UserWithPassword } from "../store/records.ts";

export const DAY_MS = 86_400_000;
/** A midnight, past what 32 bits hold. */
export const NOW_MS = 20_000 * DAY_MS;
export const AWKWARD_TEXT = "\uFEFFZoë '\"`\\ ? $1 %_ 🔑\n ";
/** Keys that some collation takes for one another. */
export const LOOK_ALIKES = ["jose", "Jose", "jos\u00e9", "jose\u0301", "jose ", "🔑", "🔒"];

export const hashOf = (n: number): string => n.toString(16).padStart(64, "0");

export function aUser(id: string, changes: Partial<UserWithPassword> = {}): UserWithPassword {
  return {
    id,
    email: `${id}@example.com`,
    emailVerifiedAtMs: null,
    name: null,
    profilePicture: null,
    disabledAtMs: null,
    createdAtMs: NOW_MS,
    lastLoginAtMs: null,
    stamp: "stamp",
    grants: [],
    passwordHash: "hash",
    passwordHistory: [],
    ...changes,
  };
}

export function aSession(n: number, changes: Partial<SessionRecord> = {}): SessionRecord {
  return {
    id: `session-${n}`,
    tokenHash: hashOf(n),
    guard: "web",
    provider: "users",
    userId: "ada",
    stamp: "session-stamp",
    remember: false,
    secondFactor: false,
    createdAtMs: NOW_MS + n,
    authenticatedAtMs: NOW_MS + 1000,
    lastSeenAtMs: NOW_MS + 2000,
    expiresAtMs: NOW_MS + DAY_MS,
    ipAddress: null,
    userAgent: null,
    data: null,
    ...changes,
  };
}

export function aToken(n: number, changes: Partial<TokenRecord> = {}): TokenRecord {
  return {
    hash: hashOf(n),
    purpose: "reset",
    userId: "ada",
    email: null,
    payload: null,
    createdAtMs: NOW_MS,
    expiresAtMs: NOW_MS + DAY_MS,
    ...changes,
  };
}

export function aCredential(id: string, changes: Partial<CredentialRecord> = {}): CredentialRecord {
  return {
    id,
    userId: "ada",
    kind: "passkey",
    key: `key-${id}`,
    name: null,
    data: "{}",
    counter: 0,
    createdAtMs: NOW_MS,
    lastUsedAtMs: null,
    ...changes,
  };
}
