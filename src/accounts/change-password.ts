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

/**
 * Sets the password of a user who has just proved who they are. The new stamp ends all their sessions, so
 * `startNext` is called first, with the user as they will be: a failure there then signs nobody out.
 */
export async function changePassword<Session>(
  context: Context,
  user: UserWithPassword,
  password: string,
  startNext: (changed: UserWithPassword) => Promise<Session>,
): Promise<Session> {
  const changes = { ...(await preparePasswordChange(context, user, password)), stamp: newStamp() };
  const next = await startNext({ ...user, ...changes });
  const outcome = await context.store.updateUser(user.id, changes, { ifStamp: user.stamp });
  if (outcome !== "updated") throw new AuthError("unauthorized");
  context.emit("password.changed", user);
  sendMail(context, { kind: "passwordChanged", to: user.email, wording: wordings.passwordChanged });
  if (user.emailVerifiedAtMs === null)
    await endResetLinks(context, user.id).catch((error: unknown) => context.report(error));
  return next;
}
