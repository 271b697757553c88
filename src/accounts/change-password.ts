import { DAY_MS } from "../config/durations.ts";
import type { Context } from "../context.ts";
import { newStamp } from "../crypto/tokens.ts";
import { AuthError } from "../errors.ts";
import { sendMail } from "../mail/send.ts";
import { wordings } from "../mail/wordings.ts";
import type { UserWithPassword } from "../store/records.ts";
import { preparePasswordChange } from "./new-password.ts";
import { countHit } from "./rate-limit.ts";
import { RESET_PASSWORD } from "./reset-password.ts";

/**
 * A new stamp does not end an unverified account's links. This does, but only once a day: someone who
 * registered another's address could otherwise spoil every link that its owner asks for.
 */
async function endResetLinks(context: Context, userId: string): Promise<void> {
  const { count } = await countHit(context, { name: "end-reset-links", max: 1, windowMs: DAY_MS }, userId);
  if (count === 1) await context.store.deleteTokens({ userId, purpose: RESET_PASSWORD });
}

/** Sets the password of a user who has just proved who they are. The new stamp ends all their sessions. */
export async function changePassword(
  context: Context,
  user: UserWithPassword,
  password: string,
): Promise<UserWithPassword> {
  const changes = { ...(await preparePasswordChange(context, user, password)), stamp: newStamp() };
  const outcome = await context.store.updateUser(user.id, changes, { ifStamp: user.stamp });
  if (outcome !== "updated") throw new AuthError("unauthorized");
  context.emit("password.changed", user);
  sendMail(context, { kind: "passwordChanged", to: user.email, wording: wordings.passwordChanged });
  if (user.emailVerifiedAtMs === null)
    await endResetLinks(context, user.id).catch((error: unknown) => context.report(error));
  return { ...user, ...changes };
}
