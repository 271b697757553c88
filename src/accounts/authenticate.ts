import type { Context } from "../context.ts";
import { AuthError } from "../errors.ts";
import { type Session, toSession } from "../sessions/session.ts";
import { type Credentials, checkCredentials } from "./check-password.ts";
import { limitSignIns } from "./rate-limit.ts";
import { completeSignIn } from "./sign-in.ts";
import type { User } from "./user.ts";

export type AuthenticateInput = Credentials & {
  /** Default false. */
  remember?: boolean | undefined;
  /** Stored with the session. With it, the limit on sign-ins from one address applies too. */
  ipAddress?: string | undefined;
  userAgent?: string | undefined;
};

export interface Authenticated<GuardUser = User> {
  user: GuardUser;
  session: Session;
  /** Works as a bearer token, and as the session cookie's value. */
  token: string;
}

/** Password sign-in without HTTP. A user with a second factor gets `second_factor_required`, and no session. */
export async function authenticate(
  context: Context,
  input: AuthenticateInput,
): Promise<Authenticated<unknown>> {
  const guard = context.config.defaultGuard;
  if (context.client.ipAddress) await limitSignIns(context);
  const account = await checkCredentials(context, guard, input);
  const result = await completeSignIn(context, guard, account, {
    method: "password",
    remember: input.remember,
    transport: "bearer",
  });
  if ("pendingToken" in result) throw new AuthError("second_factor_required", { methods: result.methods });
  const { held, account: signedIn } = result.live;
  return { user: signedIn?.user, session: toSession(held.session), token: held.value };
}
