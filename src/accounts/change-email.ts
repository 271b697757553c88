import { DAY_MS } from "../config/durations.ts";
import type { Context } from "../context.ts";
import { AuthError, fieldError } from "../errors.ts";
import { sendMail } from "../mail/send.ts";
import { wordings } from "../mail/wordings.ts";
import type { UserRecord } from "../store/records.ts";
import { requireEmail } from "./email.ts";
import { discardToken, findToken, issueToken } from "./tokens.ts";

export const CHANGE_EMAIL = "change-email";

/** Changes nothing yet. A taken address gets the same answer as a free one, and no link. */
export async function requestEmailChange(
  context: Context,
  user: UserRecord,
  typedEmail: string,
): Promise<void> {
  const email = requireEmail(typedEmail, "new_email");
  if (email === user.email) throw fieldError("invalid_input", "new_email", "That is your address already.");
  // Only the latest request stands, so a link sent to a mistyped address dies with the correction.
  await context.store.deleteTokens({ userId: user.id, purpose: CHANGE_EMAIL });
  context.emit("email.change_requested", user, { new_email: email });

  const { emailChangeRequested, confirmEmailChange } = wordings;
  sendMail(context, {
    kind: "emailChangeRequested",
    to: user.email,
    wording: emailChangeRequested,
    newEmail: email,
  });
  context.background(async () => {
    if (await context.store.getUserByEmail(email)) return;
    const order = { purpose: CHANGE_EMAIL, userId: user.id, email, payload: user.stamp, lifetimeMs: DAY_MS };
    sendMail(context, {
      kind: "confirmEmailChange",
      to: email,
      wording: confirmEmailChange,
      page: "/verify-email",
      issue: async () => ({ token: await issueToken(context, order) }),
    });
  });
}

export async function confirmEmailChange(context: Context, token: string): Promise<void> {
  const { userId, email, payload: stamp } = await findToken(context, CHANGE_EMAIL, token);
  const user = userId ? await context.store.getUserById(userId) : null;
  // The move itself spends the link, so that a failure before it leaves the link usable.
  if (!user || !email || !stamp || user.email === email) throw new AuthError("invalid_token");

  // The stamp lets an owner cancel an intruder's request by changing the password or signing out everywhere.
  const changes = { email, emailVerifiedAtMs: context.now() };
  const outcome = await context.store.updateUser(user.id, changes, { ifStamp: stamp, ifEmail: user.email });
  if (outcome === "email_taken") throw new AuthError("user_already_exists");
  if (outcome !== "updated") throw new AuthError("invalid_token");

  context.emit("email.changed", { id: user.id, email }, { old_email: user.email });
  sendMail(context, {
    kind: "emailChanged",
    to: user.email,
    wording: wordings.emailChanged,
    newEmail: email,
  });
  await discardToken(context, CHANGE_EMAIL, token);
  await context.store.deleteTokens({ email: user.email }).catch((error: unknown) => context.report(error));
}
