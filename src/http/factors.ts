import { secondFactorsOf } from "../accounts/second-factor.ts";
import { AuthError } from "../errors.ts";
import type { EventSubject } from "../events.ts";
import { type Call, userOf } from "./endpoint.ts";

/**
 * A session from before the user had a second factor can be made fresh with the password alone. It must give
 * the factor before it may add another or replace the recovery codes.
 */
export async function checkFactorGiven(call: Call): Promise<void> {
  if (call.visitor.live?.held.session.secondFactor) return;
  const { methods, demanded } = await secondFactorsOf(call.context, userOf(call).id);
  if (demanded) throw new AuthError("second_factor_required", { methods });
}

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
