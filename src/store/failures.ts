import { AuthError, ConfigError } from "../errors.ts";
import type { Statement } from "./driver.ts";

type FailureKind = "duplicate" | "deadlock" | "no_table" | "unreachable" | "other";

const KINDS: [FailureKind, RegExp][] = [
  ["duplicate", /^(23505|ER_DUP_ENTRY) |^(SQLITE|D1_| ).*UNIQUE constraint failed/],
  ["deadlock", /^(40001|40P01|ER_LOCK_DEADLOCK|ER_CHECKREAD) /],
  ["no_table", /^(42P01|ER_NO_SUCH_TABLE) |^(SQLITE|D1_| ).*no such table/],
  ["unreachable", /^(ECONN|ENOTFOUND|EAI_|ETIMEDOUT|CONNECT_|28...|3D000|ER_(DB)?ACCESS_DENIED|ER_BAD_DB)/],
];

/** What is left of a driver's error once every stored value is taken out. */
class DatabaseError extends Error {
  override readonly name = "DatabaseError";
  readonly code: string;
  readonly kind: FailureKind;

  constructor(error: unknown, statements: Statement[]) {
    const { code = "", message = "" } = Object(error) as { code?: unknown; message?: unknown };
    const kind = KINDS.find(([, pattern]) => pattern.test(`${code} ${message}`))?.[0] ?? "other";
    const advice =
      kind === "unreachable" ? ". Check that the database is up, and every part of its URL." : "";
    super(`${withoutValues(String(message), statements)}${code ? ` (${code})` : ""}${advice}`);
    this.code = String(code);
    this.kind = kind;
  }
}

function withoutValues(message: string, statements: Statement[]): string {
  // Databases quote the values that they repeat, sometimes cut short or with quotes inside.
  let text = message.replace(/["'`](.*["'`]|.*)/s, "…").replace(/\/\/\S+/g, "//…");
  for (const value of statements.flatMap((statement) => statement.params)) {
    if (typeof value === "string" && value.length > 3) text = text.replaceAll(value, "…");
  }
  return text;
}

export function storeFailure(error: unknown, statements: Statement[]): Error {
  if (error instanceof ConfigError) return error;
  return new AuthError("store_unavailable", { cause: new DatabaseError(error, statements) });
}

export function failedWith(kind: FailureKind, error: unknown): boolean {
  return error instanceof AuthError && error.cause instanceof DatabaseError && error.cause.kind === kind;
}

/** The work's answer, or `answer` if it broke a unique index and so wrote nothing. */
export async function unlessDuplicate<T, const D>(work: Promise<T>, answer: D): Promise<T | D> {
  try {
    return await work;
  } catch (error) {
    if (failedWith("duplicate", error)) return answer;
    throw error;
  }
}
