import type { Sql } from "postgres";
import { type Deadline, withDeadline } from "../deadline.ts";
import type { Driver, Result, Statement } from "../driver.ts";
import { worthPreparing } from "../pool-driver.ts";

/** The client is left open. */
export function postgresJsDriver(client: Sql, prepare: boolean, timeoutMs: number): Driver {
  async function run(on: Pick<Sql, "unsafe">, statement: Statement, deadline: Deadline): Promise<Result> {
    if (deadline.passed) throw new Error("Out of time");
    const options = { prepare: prepare && worthPreparing(statement) };
    const query = on.unsafe(statement.text, statement.params as string[], options).values();
    deadline.onPassed = () => void Promise.resolve(query.cancel()).catch(() => {});
    const rows = await query;
    deadline.onPassed = undefined;
    return { rows, changes: rows.count };
  }

  async function transact(statements: Statement[], deadline: Deadline): Promise<Result[]> {
    const results: Result[] = [];
    await client.begin("isolation level read committed", async (transaction) => {
      for (const statement of statements) results.push(await run(transaction, statement, deadline));
      if (deadline.passed) throw new Error("Out of time");
    });
    return results;
  }

  return {
    read: async (statement) =>
      (await withDeadline(timeoutMs, (deadline) => run(client, statement, deadline))).rows,
    write: (statements) =>
      withDeadline(timeoutMs, (deadline) =>
        statements.length > 1
          ? transact(statements, deadline)
          : Promise.all(statements.map((statement) => run(client, statement, deadline))),
      ),
    close: async () => {},
  };
}
