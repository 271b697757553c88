import type { Context } from "../context.ts";
import { hashToken, isToken, newToken } from "../crypto/tokens.ts";
import { AuthError } from "../errors.ts";
import type { TokenRecord } from "../store/records.ts";

export interface TokenOrder {
  purpose: string;
  lifetimeMs: number;
  userId?: string | null;
  email?: string;
  payload?: string;
}

/** Stores a new one-time token's hash, and returns the token. */
export async function issueToken(context: Context, order: TokenOrder): Promise<string> {
  const token = newToken();
  const nowMs = context.now();
  await context.store.createTokens([
    {
      hash: hashToken(token),
      purpose: order.purpose,
      userId: order.userId ?? null,
      email: order.email ?? null,
      payload: order.payload ?? null,
      createdAtMs: nowMs,
      expiresAtMs: nowMs + order.lifetimeMs,
    },
  ]);
  return token;
}

function usable(context: Context, record: TokenRecord | null): TokenRecord {
  if (!record) throw new AuthError("invalid_token");
  if (context.now() >= record.expiresAtMs) throw new AuthError("token_expired");
  return record;
}

/** Looks without spending. Throws `invalid_token` or `token_expired`. */
export async function findToken(context: Context, purpose: string, token: string): Promise<TokenRecord> {
  return usable(context, isToken(token) ? await context.store.findToken(purpose, hashToken(token)) : null);
}

/** Succeeds for one caller only. Throws `invalid_token` or `token_expired`. */
export async function consumeToken(context: Context, purpose: string, token: string): Promise<TokenRecord> {
  return usable(context, isToken(token) ? await context.store.consumeToken(purpose, hashToken(token)) : null);
}
