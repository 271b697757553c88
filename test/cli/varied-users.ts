import type { Store } from "doorward";
import { recoveryCodeRecord } from "../../src/features/totp/recovery-codes.ts";
import { aCredential, aUser } from "../../src/testing/store-contract-samples.ts";
import { EMAIL } from "../support/app.ts";
import { HASH } from "./shell.ts";

/** Four users who between them use every field, and the values that a file could mangle. */
export async function addVariedUsers(store: Store) {
  const ada = aUser("ada", {
    email: EMAIL,
    name: 'Ada "A, B"; =1+1 \u202e😀',
    profilePicture: "https://example.com/a,b.png",
    emailVerifiedAtMs: 1_700_000_000_123,
    lastLoginAtMs: 1_700_000_001_456,
    grants: ["permission:posts:*", "role:admin"],
    passwordHash: `$dw1-1a2b3c4d${HASH}`,
    passwordHistory: [HASH, "$dw1$custom$old;=one"],
  });
  const plain = { passwordHash: null, passwordHistory: [] };
  await store.createUsers([
    ada,
    aUser("-1", { ...plain, email: "=cmd@example.com", name: "NULL", disabledAtMs: 1_700_000_002_789 }),
    aUser("007", { ...plain, email: "'+a@example.com", name: "'@home", passwordHash: '$dw1$custom$a,"b" c' }),
    aUser("zoë", { ...plain, email: "zoë@xn--bcher-kva.example", name: null }),
  ]);
  const credentials = [
    aCredential("c1", {
      userId: "ada",
      kind: "totp",
      key: "ada",
      counter: 57_000_000,
      lastUsedAtMs: 1_700_000_003_000,
    }),
    aCredential("c2", { userId: "ada", kind: "oauth", key: "github\n1", name: "Work", data: '{"a":"b;=c"}' }),
  ];
  for (const credential of credentials) await store.addCredential(credential, { ifStamp: ada.stamp });
  await store.createTokens([recoveryCodeRecord("ada", "a".repeat(64), 0)]);
}

/** All but the stamps, which belong to sessions. */
export async function everythingIn(store: Store) {
  const users = await store.listUsers({ limit: 100 });
  return Promise.all(
    users.map(async ({ stamp: _stamp, ...user }) => ({
      ...user,
      credentials: await store.listCredentials(user.id),
      codes: (await store.listTokens({ userId: user.id })).map(({ purpose, hash }) => [purpose, hash]),
    })),
  );
}
