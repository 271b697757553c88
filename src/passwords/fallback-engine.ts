import type { HashEngine } from "./engine.ts";

const load = async (): Promise<HashEngine> => (await import("./portable-engine.ts")).portableEngine;

/** The portable engine, loaded at first use: a runtime with a faster one then never pays for its libraries. */
export const fallbackEngine: HashEngine = {
  bcryptHash: async (input, cost) => (await load()).bcryptHash(input, cost),
  bcryptVerify: async (input, hash) => (await load()).bcryptVerify(input, hash),
  derive: async (kdf, derivation) => (await load()).derive(kdf, derivation),
};
