import { DEFAULT_BOUNDS, isWithinBounds } from "./bounds.ts";
import { CUSTOM_PREFIX, readBody, readForeign, readTagged } from "./formats.ts";

/** The program that made a hash. Only Idan's cannot be told by its look. */
export type HashSource = "auto" | "idan" | "better-auth";

/** The string to store, or the cause of refusal, which never quotes the hash. */
export type ImportedHash = { ok: true; hash: string } | { ok: false; cause: string };

export function importHash(hash: string, from: HashSource): ImportedHash {
  const tagged = readTagged(hash);
  if (tagged?.body.startsWith(CUSTOM_PREFIX)) return { ok: true, hash };

  const foreign = readForeign(hash);
  const parsed = tagged ? readBody(tagged.body) : foreign?.hash;
  if (!parsed) return { ok: false, cause: "The password hash is in an unknown format, or is cut short." };
  if (!isWithinBounds(parsed, DEFAULT_BOUNDS)) {
    return { ok: false, cause: `The password hash's ${parsed.algorithm} cost or length is out of bounds.` };
  }
  // Idan's looks like plain bcrypt but is made over the hex SHA-256, the scheme that Django tags this way.
  const isIdan = from === "idan" && foreign?.format === "bcrypt";
  return { ok: true, hash: isIdan ? `bcrypt_sha256$${hash}` : hash };
}
