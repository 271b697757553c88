import type { Client, InArgs, InStatement, ResultSet } from "@libsql/client";
import { withDeadline } from "../deadline.ts";
import type { Driver, Result, Statement } from "../driver.ts";
import { turns } from "../turns.ts";
import { hasCode, whileBusy } from "./busy.ts";

const toInput = ({ text, params }: Statement): InStatement => ({ sql: text, args: params as InArgs });

const toResult = ({ rows, rowsAffected }: ResultSet): Result => ({
  rows: rows.map((row) => Array.from(row)),
  changes: rowsAffected,
});

/** A libSQL server, or a client of the app's own. It is left open. */
export function clientDriver(client: Client, timeoutMs: number): Driver {
  const nextTurn = turns();

  async function writeToFile(statements: InStatement[]): Promise<ResultSet[]> {
    // `batch()` on a busy file leaves its BEGIN pending, and later writes on that connection are lost.
    // `executeMultiple` leaves nothing behind, and unlike `reconnect()` spares the app's open transactions.
    const transaction = await client.transaction("deferred");
    try {
      await transaction.executeMultiple("rollback; begin immediate");
      const results = await transaction.batch(statements);
      await transaction.commit().catch(reconnectIfBusy);
      return results;
    } finally {
      transaction.close();
    }
  }

  async function reconnectIfBusy(error: unknown): Promise<never> {
    if (hasCode(error, "SQLITE_BUSY")) await client.reconnect();
    throw error;
  }

  function onFile<T>(work: () => Promise<T>): Promise<T> {
    return whileBusy(timeoutMs, async () => {
      const endTurn = await nextTurn();
      return work().finally(endTurn);
    });
  }

  return {
    async read(statement) {
      const execute = (): Promise<ResultSet> => client.execute(toInput(statement));
      const reading =
        client.protocol === "file"
          ? onFile(() => execute().catch(reconnectIfBusy))
          : withDeadline(timeoutMs, execute);
      return toResult(await reading).rows;
    },
    async write(statements) {
      const inputs = statements.map(toInput);
      const writing =
        client.protocol === "file"
          ? onFile(() => writeToFile(inputs))
          : withDeadline(timeoutMs, () => client.batch(inputs, "write"));
      return (await writing).map(toResult);
    },
    close: async () => {},
  };
}
