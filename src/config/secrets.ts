import { fromBase64 } from "../crypto/base64url.ts";

export const SECRET_REMEDY =
  'give "base64:" and 32 random bytes, or 32 or more random characters; a comma separates secrets. `npx doorward secret` makes one.';

/** The bytes of one secret, or null if it is too weak or is not what it claims to be. */
export function parseSecret(text: string): Uint8Array | null {
  if (!text.startsWith("base64:")) return text.length >= 32 ? new TextEncoder().encode(text) : null;
  const bytes = fromBase64(text.slice("base64:".length));
  return bytes?.length === 32 ? bytes : null;
}

export function splitSecrets(value: unknown): unknown {
  return typeof value === "string" ? value.split(",").map((secret) => secret.trim()) : value;
}
