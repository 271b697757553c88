import type { Store } from "../store/store.ts";
import { auditCases, counterCases } from "./store-contract-counters.ts";
import { credentialCases } from "./store-contract-credentials.ts";
import { grantCases } from "./store-contract-grants.ts";
import { sessionCases, tokenCases } from "./store-contract-sessions.ts";
import { userCases } from "./store-contract-users.ts";

/**
 * Declares, through any runner's `test`, the tests that every store must pass. `open` gives an empty store
 * for each; the suite migrates and closes it.
 */
export function storeContract(
  test: (name: string, run: () => Promise<void>) => unknown,
  open: () => Store | Promise<Store>,
): void {
  const parts = [userCases, grantCases, sessionCases, tokenCases, credentialCases, counterCases, auditCases];
  for (const [name, check] of parts.flatMap((part) => Object.entries(part))) {
    test(name, async () => {
      const store = await open();
      try {
        await store.migrate();
        await check(store);
      } finally {
        await store.close();
      }
    });
  }
}
