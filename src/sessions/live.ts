import type { Account, Guard } from "../accounts/account.ts";
import { accountOf, builtInUsers } from "../accounts/built-in-users.ts";
import type { Context } from "../context.ts";
import { hashToken, newId, newToken } from "../crypto/tokens.ts";
import { AuthError } from "../errors.ts";
import type { SessionChanges, SessionRecord } from "../store/records.ts";
import type { HeldSession, Transport } from "./driver.ts";
import { expiryFrom, hasExpired } from "./lifetime.ts";

/** A session that has passed every check. */
export interface LiveSession {
  held: HeldSession;
  /** Null for a guest. */
  account: Account | null;
}

export type SessionStart = Pick<SessionRecord, "remember" | "secondFactor" | "data"> &
  Partial<Pick<SessionRecord, "createdAtMs" | "authenticatedAtMs">>;

export async function findLiveSession(
  context: Context,
  guard: Guard,
  value: string,
  strict: boolean,
): Promise<LiveSession | "expired" | null> {
  const held = await context.config.sessionDriver.find(context, value, strict);
  if (!held) return null;
  const { session, user } = held;
  if (session.guard !== guard.name || session.provider !== guard.users.name) return null;
  if (hasExpired(session, context.config.lifetime, context.now())) return "expired";
  if (session.userId === null) return { held, account: null };

  const account =
    guard.users === builtInUsers && user !== undefined
      ? user && accountOf(user)
      : await guard.users.findById(context, session.userId);
  if (!account || account.disabled || account.stamp !== session.stamp) return null;
  return { held, account };
}

/** Only for guests, for `completeSignIn`, and for replacing a session that is live. */
export async function startSession(
  context: Context,
  guard: Guard,
  account: Account | null,
  start: SessionStart,
  transport: Transport,
): Promise<LiveSession> {
  const nowMs = context.now();
  const token = newToken();
  const { remember, createdAtMs = nowMs } = start;
  const session: SessionRecord = {
    id: newId(),
    tokenHash: hashToken(token),
    guard: guard.name,
    provider: guard.users.name,
    userId: account?.id ?? null,
    stamp: account?.stamp ?? "",
    remember,
    secondFactor: start.secondFactor,
    createdAtMs,
    authenticatedAtMs: start.authenticatedAtMs ?? nowMs,
    lastSeenAtMs: nowMs,
    expiresAtMs: expiryFrom({ remember, createdAtMs }, context.config.lifetime, nowMs),
    ipAddress: context.client.ipAddress,
    userAgent: context.client.userAgent,
    data: start.data,
  };
  const held: HeldSession = { value: token, session, user: account?.record ?? null };
  const value = await context.config.sessionDriver.create(context, held, transport);
  return { held: { ...held, value }, account };
}

/** Gives a session a new token and kills the old one. */
export async function replaceSession(
  context: Context,
  guard: Guard,
  { held, account }: LiveSession,
  changes: Partial<SessionStart>,
  transport: Transport,
): Promise<LiveSession> {
  const driver = context.config.sessionDriver;
  // The new one comes first, so that a failure in between signs nobody out.
  const next = await startSession(context, guard, account, { ...held.session, ...changes }, transport);
  if ((await driver.delete(context, held.session)) || !account) return next;
  // It was revoked while this request ran, and must not live on under another token.
  await driver.delete(context, next.held.session);
  throw new AuthError("unauthorized");
}

/** Null if the session has been revoked meanwhile. */
export async function updateSession(
  context: Context,
  live: LiveSession,
  changes: SessionChanges,
): Promise<LiveSession | null> {
  const value = await context.config.sessionDriver.update(context, live.held, changes);
  if (value === null) return null;
  return { ...live, held: { ...live.held, value, session: { ...live.held.session, ...changes } } };
}

/** An account's sessions that would still be accepted, newest first. */
export async function listLiveSessions(context: Context, account: Account): Promise<SessionRecord[]> {
  const { sessionDriver, lifetime } = context.config;
  const sessions = await sessionDriver.list(context, account.id, account.provider);
  return sessions.filter(
    (session) => session.stamp === account.stamp && !hasExpired(session, lifetime, context.now()),
  );
}
