import { xchacha20poly1305 } from "@noble/ciphers/chacha.js";
import { hkdf } from "@noble/hashes/hkdf.js";
import { hmac } from "@noble/hashes/hmac.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { fromBase64Url, toBase64Url } from "./base64url.ts";
import { equalInConstantTime } from "./compare.ts";

/** The current value first, then one for each older secret. */
export type Rotated<Value> = readonly [Value, ...Value[]];

/** The app's secrets. Each purpose has keys of its own, so that a value made for one is useless for another. */
export interface Keyring {
  /** 32-byte keys. */
  derive(purpose: string): Rotated<Uint8Array>;
  /** Encrypts and authenticates. `boundTo` is not stored, and must be the same to open it. */
  seal(purpose: string, text: string, boundTo?: string): string;
  /** Null if the value was altered, made for something else, or sealed with a secret that is gone. */
  open(purpose: string, sealed: string, boundTo?: string): string | null;
  /** The text's signature under each secret. */
  sign(purpose: string, text: string): Rotated<string>;
  verify(purpose: string, text: string, signature: string): boolean;
}

const SEALED_PREFIX = "v1.";
const NONCE_BYTES = 24;

function mapRotated<From, To>([current, ...older]: Rotated<From>, map: (value: From) => To): Rotated<To> {
  return [map(current), ...older.map(map)];
}

export function createKeyring(secrets: Rotated<Uint8Array>): Keyring {
  const derived = new Map<string, Rotated<Uint8Array>>();

  function derive(purpose: string): Rotated<Uint8Array> {
    let keys = derived.get(purpose);
    if (!keys) {
      keys = mapRotated(secrets, (secret) =>
        hkdf(sha256, secret, undefined, utf8ToBytes(`doorward/${purpose}`), 32),
      );
      derived.set(purpose, keys);
    }
    return keys;
  }

  function sign(purpose: string, text: string): Rotated<string> {
    return mapRotated(derive(`sign/${purpose}`), (key) => toBase64Url(hmac(sha256, key, utf8ToBytes(text))));
  }

  return {
    derive,
    sign,
    verify: (purpose, text, signature) =>
      sign(purpose, text).some((expected) => equalInConstantTime(expected, signature)),

    seal(purpose, text, boundTo = "") {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = xchacha20poly1305(derive(`seal/${purpose}`)[0], nonce, utf8ToBytes(boundTo));
      return SEALED_PREFIX + toBase64Url(concatBytes(nonce, cipher.encrypt(utf8ToBytes(text))));
    },

    open(purpose, sealed, boundTo = "") {
      const bytes = sealed.startsWith(SEALED_PREFIX) && fromBase64Url(sealed.slice(SEALED_PREFIX.length));
      if (!bytes) return null;
      for (const key of derive(`seal/${purpose}`)) {
        try {
          const cipher = xchacha20poly1305(key, bytes.subarray(0, NONCE_BYTES), utf8ToBytes(boundTo));
          return new TextDecoder("utf-8", { ignoreBOM: true }).decode(
            cipher.decrypt(bytes.subarray(NONCE_BYTES)),
          );
        } catch {
          // An older secret may still open it.
        }
      }
      return null;
    },
  };
}
