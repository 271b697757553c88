import { bytesToHex } from "@noble/hashes/utils.js";
import { equalInConstantTime } from "../crypto/compare.ts";
import type { Argon2, HashEngine, Scrypt } from "./engine.ts";
import { type BcryptHash, type KdfHash, writeBody, writeCost } from "./formats.ts";

// Both fit a Worker's memory, and scrypt stays under its N·r·p limit of 2^20.
const KDFS: { argon2id: Argon2; scrypt: Scrypt } = {
  argon2id: { algorithm: "argon2", variant: "argon2id", memoryKiB: 19_456, passes: 2, lanes: 1 },
  scrypt: { algorithm: "scrypt", N: 32_768, r: 8, p: 3 },
};

export interface BuiltInHasher {
  /** How every hash that it makes begins. */
  prefix: string;
  hash(input: string): Promise<string>;
}

export function builtInHasher(
  name: "bcrypt" | "argon2id" | "scrypt",
  bcryptCost: number,
  engine: HashEngine,
): BuiltInHasher {
  if (name === "bcrypt") {
    return {
      prefix: `$2b$${String(bcryptCost).padStart(2, "0")}$`,
      hash: (input) => engine.bcryptHash(input, bcryptCost),
    };
  }
  const kdf = KDFS[name];
  return {
    prefix: writeCost(kdf),
    async hash(input) {
      const salt = crypto.getRandomValues(new Uint8Array(16));
      return writeBody(kdf, salt, await engine.derive(kdf, { input, salt, keyBytes: 32 }));
    },
  };
}

export async function matchesHash(
  input: string,
  hash: BcryptHash | KdfHash,
  engine: HashEngine,
): Promise<boolean> {
  if (hash.algorithm === "bcrypt") return engine.bcryptVerify(input, hash.text);
  const key = await engine.derive(hash, { input, salt: hash.salt, keyBytes: hash.key.length });
  return equalInConstantTime(bytesToHex(key), bytesToHex(hash.key));
}
