import type { Context } from "../../context.ts";
import { newCode, plainCode } from "../../crypto/codes.ts";
import { hashToken } from "../../crypto/tokens.ts";
import type { UserRecord } from "../../store/records.ts";

const PURPOSE = "recovery-code";
const CODE_COUNT = 10;
/** Crockford's base 32, which leaves out the letters that pass for digits. */
const ALPHABET = "0123456789abcdefghjkmnpqrstvwxyz";
/** 120 bits: too many to search, so the hash needs no key, and the codes outlive a change of secret. */
const CODE_LENGTH = 24;
const NEVER_MS = Date.UTC(9999, 0);

function hashOf(user: UserRecord, typed: string): string {
  const code = plainCode(typed).replaceAll("o", "0").replace(/[il]/g, "1");
  return hashToken(`${PURPOSE}\n${user.id}\n${code}`);
}

export function deleteRecoveryCodes(context: Context, user: UserRecord): Promise<void> {
  return context.store.deleteTokens({ userId: user.id, purpose: PURPOSE });
}

export function countRecoveryCodes(context: Context, user: UserRecord): Promise<number> {
  return context.store.countTokens({ userId: user.id, purpose: PURPOSE });
}

/** Ends the old codes. The new ones can be read only here. */
export async function replaceRecoveryCodes(context: Context, user: UserRecord): Promise<string[]> {
  const codes = Array.from({ length: CODE_COUNT }, () =>
    newCode(ALPHABET, CODE_LENGTH).replace(/.{6}(?!$)/g, "$&-"),
  );
  await deleteRecoveryCodes(context, user);
  await context.store.createTokens(
    codes.map((code) => ({
      hash: hashOf(user, code),
      purpose: PURPOSE,
      userId: user.id,
      email: null,
      payload: null,
      createdAtMs: context.now(),
      expiresAtMs: NEVER_MS,
    })),
  );
  return codes;
}

/** True for one caller only. */
export async function spendRecoveryCode(context: Context, user: UserRecord, typed: string): Promise<boolean> {
  if (!(await context.store.consumeToken(PURPOSE, hashOf(user, typed)))) return false;
  context.emit("recovery_code.used", user, { remaining: await countRecoveryCodes(context, user) });
  return true;
}
