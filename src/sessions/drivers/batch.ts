import type { SessionWithUser } from "../../store/records.ts";
import type { Store } from "../../store/store.ts";

const MAX_BATCH = 64;

interface Batch {
  store: Store;
  hashes: string[];
  found: Promise<SessionWithUser[]>;
}

export type BatchedFind = (
  store: Store,
  tokenHash: string,
  afterTurn: (task: () => void) => void,
) => Promise<SessionWithUser[]>;

/**
 * Answers the look-ups of one turn of the event loop with one query. A batch closes before its query is
 * sent, so no request is answered by a query that began before it did, and revocation stays immediate.
 */
export function batchedFind(): BatchedFind {
  let open: Batch | undefined;

  return (store, tokenHash, afterTurn) => {
    if (open?.store !== store || open.hashes.length === MAX_BATCH) {
      const hashes: string[] = [];
      const found = new Promise<void>((resolve) => afterTurn(resolve)).then(() => {
        if (open?.hashes === hashes) open = undefined;
        return store.findSessions(hashes);
      });
      open = { store, hashes, found };
    }
    open.hashes.push(tokenHash);
    return open.found;
  };
}
