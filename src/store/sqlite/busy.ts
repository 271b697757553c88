import { backOff } from "../deadline.ts";

export function hasCode(error: unknown, prefix: string): boolean {
  return String((error as { code?: unknown } | null)?.code).startsWith(prefix);
}

/** Waits for another process's lock on timers. SQLite's own busy timeout would sleep on the event loop. */
export async function whileBusy<T>(timeoutMs: number, work: () => T | Promise<T>): Promise<T> {
  const startMs = performance.now();
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!hasCode(error, "SQLITE_BUSY") || performance.now() - startMs >= timeoutMs) throw error;
      await backOff(tries);
    }
  }
}
