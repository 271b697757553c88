import { accessSync, constants, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Engine from "libsql";
import type { Driver, Result, Statement } from "../driver.ts";
import { hasCode, whileBusy } from "./busy.ts";

const MAX_KEPT_STATEMENTS = 200;
/** Filled only as pages are used. With the default of 2 MiB, a large write spills the same pages again and again. */
const MAX_CACHE_KIB = 32 * 1024;

/** A file that is not there yet is no obstacle. */
function isReadOnly(path: string): boolean {
  return [path, `${path}-wal`, `${path}-shm`].some((file) => {
    try {
      accessSync(file, constants.W_OK);
      return false;
    } catch (error) {
      return hasCode(error, "EACCES") || hasCode(error, "EROFS");
    }
  });
}

/** One connection, which keeps its statements. Every call is synchronous, so none can interleave. */
class Connection {
  readonly #engine: Engine.Database;
  readonly #kept = new Map<string, { prepared: Engine.Statement<unknown[]>; givesRows: boolean }>();
  /** False once a statement may have been left half run. */
  sound = true;
  readonly isReadOnly: boolean;

  constructor(path: string) {
    if (path !== ":memory:") mkdirSync(dirname(path), { recursive: true });
    // A process's connections share one index of the log, which stays read-only if the first opened it so.
    // A closed engine lingers until it is collected, but an attached file can be let go of at once.
    this.isReadOnly = path !== ":memory:" && isReadOnly(path);
    this.#engine = new Engine(this.isReadOnly ? ":memory:" : path, { timeout: 0 });
    try {
      this.#engine.exec(
        this.isReadOnly
          ? `attach '${path.replaceAll("'", "''")}' as file; pragma query_only = on`
          : `pragma journal_mode = wal; pragma synchronous = full; pragma cache_size = -${MAX_CACHE_KIB}`,
      );
    } catch (error) {
      this.#engine.close();
      throw error;
    }
  }

  run({ text, params }: Statement): Result {
    let kept = this.#kept.get(text);
    if (!kept) {
      const prepared = this.#engine.prepare<unknown[]>(text);
      kept = { prepared, givesRows: prepared.columns().length > 0 };
      if (kept.givesRows) prepared.raw(true);
      if (this.#kept.size === MAX_KEPT_STATEMENTS) this.#kept.clear();
      this.#kept.set(text, kept);
    }
    try {
      if (kept.givesRows) return { rows: kept.prepared.all(params) as unknown[][], changes: 0 };
      return { rows: [], changes: kept.prepared.run(params).changes };
    } catch (error) {
      // libSQL does not reset a statement that failed. While one is pending, later writes on its
      // connection report success and never commit, and later reads see an old snapshot.
      if (!hasCode(error, "SQLITE_CONSTRAINT")) this.sound = false;
      throw error;
    }
  }

  /** Takes the lock through `exec`, which leaves nothing pending when the file is busy. */
  transact(statements: Statement[]): Result[] {
    this.#engine.exec("begin immediate");
    try {
      const results = statements.map((statement) => this.run(statement));
      this.#engine.exec("commit");
      return results;
    } finally {
      if (this.#engine.inTransaction) this.#engine.exec("rollback");
    }
  }

  close(): void {
    try {
      // The engine closes only once its statements are collected. Until then a copy of the file would lack the log.
      this.#engine.exec(this.isReadOnly ? "detach file" : "pragma wal_checkpoint(truncate)");
    } catch {
      // The next connection reads the log instead.
    }
    this.#kept.clear();
    this.#engine.close();
  }
}

export function fileDriver(path: string, timeoutMs: number): Driver {
  let current: Connection | undefined;
  let closed = false;

  function disconnect(): void {
    current?.close();
    current = undefined;
  }

  function connection(): Connection {
    if (closed) throw new Error("The store is closed");
    // A database in memory is never busy, and would not outlive its connection.
    if (current?.sound === false && path !== ":memory:") disconnect();
    current ??= new Connection(path);
    return current;
  }

  function write(statements: Statement[]): Result[] {
    if (current?.isReadOnly && !isReadOnly(path)) disconnect();
    return connection().transact(statements);
  }

  return {
    read: (statement) => whileBusy(timeoutMs, () => connection().run(statement).rows),
    write: (statements) => whileBusy(timeoutMs, () => write(statements)),
    async close() {
      closed = true;
      disconnect();
    },
  };
}
