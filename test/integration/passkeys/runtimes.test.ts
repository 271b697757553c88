import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { useExampleApp } from "../../examples/running-app.ts";
import { Authenticator } from "../../support/authenticator.ts";

const start = useExampleApp();
const KEYS = {
  ES256: generateKeyPairSync("ec", { namedCurve: "P-256" }),
  EdDSA: generateKeyPairSync("ed25519"),
  RS256: generateKeyPairSync("rsa", { modulusLength: 2048 }),
};

test.each(["node", "bun", "deno", "workers"] as const)(
  "on %s, a passkey of each algorithm signs in, and one with another key does not",
  async (runtime) => {
    const app = await start(runtime);
    const owner = await app.newUser();
    await owner.api("/verify-email", { token: await app.mailedToken(owner.email, "verify-email") });
    for (const [algorithm, keys] of Object.entries(KEYS)) {
      const key = new Authenticator({ origin: app.url, keys });
      expect((await key.register(owner)).status, algorithm).toBe(201);
      expect((await key.login(app.client())).body.user?.email, algorithm).toBe(owner.email);
      key.keys = new Authenticator().keys;
      expect((await key.login(app.client())).body.code, algorithm).toBe("invalid_credentials");
    }
    await app.stop();
  },
);
