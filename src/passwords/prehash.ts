import { hmac } from "@noble/hashes/hmac.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { ConfigError } from "../errors.ts";

export interface Pepper {
  /** Stored with each hash, so that a check costs one hash however many peppers there are. */
  id: string;
  key: Uint8Array;
}

const MIN_PEPPER_LENGTH = 32;

export function readPepper(secret: string): Pepper {
  if (secret.length < MIN_PEPPER_LENGTH) {
    throw new ConfigError("pepper", "use 32 or more random characters. `doorward secret` makes some.");
  }
  const key = utf8ToBytes(secret);
  return { key, id: bytesToHex(hmac(sha256, key, utf8ToBytes("doorward pepper id"))).slice(0, 8) };
}

/** 64 hex digits: within bcrypt's 72 bytes and free of NUL, whatever the password. */
export function prehash(password: string, pepper?: Pepper): string {
  const bytes = utf8ToBytes(password);
  return bytesToHex(pepper ? hmac(sha256, pepper.key, bytes) : sha256(bytes));
}
