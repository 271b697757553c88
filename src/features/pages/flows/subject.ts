import type { PendingSignIn } from "../../../accounts/second-factor.ts";
import { secondFactorsOf } from "../../../accounts/second-factor.ts";
import { type Call, userOf } from "../../../http/endpoint.ts";
import type { Subject } from "../kit/parts.ts";

/** The user whose sign-in waits, or else the one who is signed in. Throws `unauthorized` for a guest. */
export async function subjectOf(call: Call, pending: PendingSignIn | null = null): Promise<Subject> {
  const user = pending?.user ?? userOf(call);
  const { methods } = await secondFactorsOf(call.context, user.id);
  return { user, methods, isPending: pending !== null };
}
