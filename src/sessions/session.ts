import type { SessionRecord } from "../store/records.ts";

/** A session as the app sees it. Its `id` is not its token, and is safe to show. */
export interface Session {
  id: string;
  expiresAt: Date;
  createdAt: Date;
  lastSeenAt: Date;
  /** When the user last proved who they are. */
  authenticatedAt: Date;
  ipAddress: string | null;
  userAgent: string | null;
  rememberMe: boolean;
  /** Whether a second factor was given in this session. */
  secondFactor: boolean;
}

export function toSession(record: SessionRecord): Session {
  return {
    id: record.id,
    expiresAt: new Date(record.expiresAtMs),
    createdAt: new Date(record.createdAtMs),
    lastSeenAt: new Date(record.lastSeenAtMs),
    authenticatedAt: new Date(record.authenticatedAtMs),
    ipAddress: record.ipAddress,
    userAgent: record.userAgent,
    rememberMe: record.remember,
    secondFactor: record.secondFactor,
  };
}
