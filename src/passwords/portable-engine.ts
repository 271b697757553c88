import { argon2d, argon2i, argon2id } from "@noble/hashes/argon2.js";
import { scrypt } from "@noble/hashes/scrypt.js";
import { compare, hash } from "bcryptjs";
import type { HashEngine } from "./engine.ts";

/** Runs anywhere, on the calling thread. */
export const portableEngine: HashEngine = {
  bcryptHash: (input, cost) => hash(input, cost),
  bcryptVerify: (input, stored) => compare(input, stored),

  // The memory-hard functions do not yield, so only one holds its memory at a time.
  async derive(kdf, { input, salt, keyBytes }) {
    if (kdf.algorithm === "argon2") {
      const argon2 = { argon2d, argon2i, argon2id }[kdf.variant];
      return argon2(input, salt, { m: kdf.memoryKiB, t: kdf.passes, p: kdf.lanes, dkLen: keyBytes });
    }
    if (kdf.algorithm === "scrypt") {
      return scrypt(input, salt, { N: kdf.N, r: kdf.r, p: kdf.p, dkLen: keyBytes });
    }
    const bytes = new TextEncoder().encode(input);
    const key = await crypto.subtle.importKey("raw", bytes, "PBKDF2", false, ["deriveBits"]);
    const parameters = { name: "PBKDF2", hash: kdf.digest, iterations: kdf.iterations, salt };
    return new Uint8Array(await crypto.subtle.deriveBits(parameters, key, keyBytes * 8));
  },
};
