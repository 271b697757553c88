import { AuthError } from "../errors.ts";
import type { EventSubject } from "../events.ts";
import type { Call } from "./endpoint.ts";

/** Runs a check of who someone is, and emits `type` if it refuses them. */
export async function reportingRefusal<Result>(
  { context, visitor }: Call,
  attempt: { type: "login.failed" | "reauthentication.failed"; user: EventSubject | null; method: string },
  check: () => Promise<Result>,
): Promise<Result> {
  try {
    return await check();
  } catch (error) {
    if (error instanceof AuthError && error.status < 500) {
      const { type, user, method } = attempt;
      context.emit(type, user, { method, guard: visitor.guard.name, reason: error.code });
    }
    throw error;
  }
}
