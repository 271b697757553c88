import type { Store } from "../store/store.ts";

/** Checks of one part of the contract, by the sentence that each proves. */
export type Cases = Record<string, (store: Store) => Promise<void>>;

function canonical(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (item === undefined) return "(undefined)";
    if (item === null || typeof item !== "object" || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

export function same(actual: unknown, expected: unknown): void {
  const [got, wanted] = [canonical(actual), canonical(expected)];
  if (got !== wanted) throw new Error(`Expected ${wanted.slice(0, 2000)} but got ${got.slice(0, 2000)}`);
}

export async function refused(work: Promise<unknown>, code: string): Promise<void> {
  const outcome = await work.then(
    () => "no error",
    (error: { code?: unknown }) => error.code ?? String(error),
  );
  same(outcome, code);
}

export function inParallel<T>(count: number, work: (index: number) => Promise<T>): Promise<T[]> {
  return Promise.all(Array.from({ length: count }, (_, index) => work(index)));
}

export function howMany(answers: unknown[]): number {
  return answers.filter(Boolean).length;
}
