import { MINUTE_MS } from "../config/durations.ts";
import type { Context } from "../context.ts";
import { AuthError } from "../errors.ts";
import type { Transport } from "../sessions/driver.ts";
import type { TokenRecord, UserRecord, UserWithPassword } from "../store/records.ts";
import { consumeToken, findToken, issueToken } from "./tokens.ts";

const PURPOSE = "second-factor";
export const PENDING_MS = 10 * MINUTE_MS;

/** How the first step went, kept until the second. */
interface PendingDetails {
  stamp: string;
  guard: string;
  method: string;
  remember: boolean;
  transport: Transport;
}

export interface PendingSignIn extends PendingDetails {
  token: string;
  user: UserWithPassword;
}

/** The second factors that a user can give, and whether one is demanded at every sign-in. */
export async function secondFactorsOf(
  context: Context,
  userId: string,
): Promise<{ methods: string[]; demanded: boolean }> {
  const { credentialKinds, requireSecondFactor } = context.config;
  if (!credentialKinds.some((kind) => kind.secondFactor)) return { methods: [], demanded: false };
  const credentials = await context.store.listCredentials(userId);
  const factors = credentialKinds.flatMap(({ kind, secondFactor }) =>
    secondFactor && credentials.some((credential) => credential.kind === kind) ? [secondFactor] : [],
  );
  return {
    methods: factors.flatMap((factor) => factor.methods),
    demanded: factors.some((factor) => factor.demanded || requireSecondFactor),
  };
}

/** Where mail is sent, an unverified account can still pass to its address's owner, and would lose the factor. */
export function checkMayEnrol(context: Context, user: UserRecord): void {
  if (context.config.mail && user.emailVerifiedAtMs === null) throw new AuthError("email_not_verified");
}

export function holdSignIn(context: Context, userId: string, details: PendingDetails): Promise<string> {
  return issueToken(context, {
    purpose: PURPOSE,
    userId,
    payload: JSON.stringify(details),
    lifetimeMs: PENDING_MS,
  });
}

/** The sign-in that waits for a second factor. Null if there is none, or the password has changed since. */
export async function findPendingSignIn(context: Context, token: string): Promise<PendingSignIn | null> {
  const record = await findToken(context, PURPOSE, token).catch(nullIfRefused);
  const user = record?.userId ? await context.store.getUserById(record.userId) : null;
  if (!record?.payload || !user) return null;
  const details: PendingDetails = JSON.parse(record.payload);
  return details.stamp === user.stamp ? { ...details, token, user } : null;
}

export async function releaseSignIn(context: Context, pending: PendingSignIn): Promise<TokenRecord> {
  const record = await consumeToken(context, PURPOSE, pending.token).catch(nullIfRefused);
  if (!record) throw new AuthError("unauthorized");
  return record;
}

function nullIfRefused(error: unknown): null {
  if (error instanceof AuthError && error.status === 400) return null;
  throw error;
}
