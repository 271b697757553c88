import type { Context } from "../context.ts";
import { newStamp } from "../crypto/tokens.ts";
import { AuthError } from "../errors.ts";
import { sendMail } from "../mail/send.ts";
import { wordings } from "../mail/wordings.ts";
import type { UserWithPassword } from "../store/records.ts";
import { preparePasswordChange } from "./new-password.ts";
import { RESET_PASSWORD } from "./reset-password.ts";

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
  await context.store.deleteTokens({ userId: user.id, purpose: RESET_PASSWORD });
  return { ...user, ...changes };
}
