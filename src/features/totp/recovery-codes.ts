import type { Context } from "../../context.ts";
import { newCode, plainCode } from "../../crypto/codes.ts";
import { hashToken } from "../../crypto/tokens.ts";
import type { TokenRecord, UserRecord } from "../../store/records.ts";

export const RECOVERY_CODE = "recovery-code";
const CODE_COUNT = 10;
/** Crockford's base 32, which leaves out the letters that pass for digits. */
const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
/** 120 bits: too many to search, so the hash needs no key, and the codes outlive a change of secret. */
const CODE_LENGTH = 24;
const NEVER_MS = Date.UTC(9999, 0);

function hashOf(user: UserRecord, typed: string): string {
  const code = plainCode(typed).replaceAll("o", "0").replace(/[il]/g, "1");
  return hashToken(`${RECOVERY_CODE}\n${user.id}\n${code}`);
}

export function recoveryCodeRecord(userId: string, hash: string, nowMs: number): TokenRecord {
  return {
    hash,
    purpose: RECOVERY_CODE,
    userId,
    email: null,
    payload: null,
    createdAtMs: nowMs,
    expiresAtMs: NEVER_MS,
  };
}

export function deleteRecoveryCodes(context: Context, user: UserRecord): Promise<void> {
  return context.store.deleteTokens({ userId: user.id, purpose: RECOVERY_CODE });
}

export function countRecoveryCodes(context: Context, user: UserRecord): Promise<number> {
  return context.store.countTokens({ userId: user.id, purpose: RECOVERY_CODE });
}

/** Ends the old codes. The new ones can be read only here. */
export async function replaceRecoveryCodes(context: Context, user: UserRecord): Promise<string[]> {
  const codes = Array.from({ length: CODE_COUNT }, () =>
    newCode(ALPHABET, CODE_LENGTH).replace(/.{6}(?!$)/g, "$&-"),
  );
  await deleteRecoveryCodes(context, user);
  await context.store.createTokens(
    codes.map((code) => recoveryCodeRecord(user.id, hashOf(user, code), context.now())),
  );
  return codes;
}

/** True for one caller only. */
export async function spendRecoveryCode(context: Context, user: UserRecord, typed: string): Promise<boolean> {
  if (!(await context.store.consumeToken(RECOVERY_CODE, hashOf(user, typed)))) return false;
  // The code is spent, and must not be lost for the sake of the count.
  const remaining = await countRecoveryCodes(context, user).catch((error: unknown) => context.report(error));
  context.emit("recovery_code.used", user, { remaining: remaining ?? null });
  return true;
}
