import type { Context } from "../context.ts";
import { AuthError, fieldError } from "../errors.ts";
import type { UserChanges, UserWithPassword } from "../store/records.ts";

/** Far above any policy's maximum: past it nothing is worth hashing. */
const MAX_PASSWORD_UNITS = 4096;

/** Half a surrogate pair has no bytes of its own, so two different passwords would hash alike. */
export function isPasswordText(value: unknown): value is string {
  return typeof value === "string" && value.length <= MAX_PASSWORD_UNITS && !/[\0\p{Cs}]/u.test(value);
}

export function checkPasswordText(value: unknown, field: string): string {
  if (isPasswordText(value)) return value;
  if (typeof value === "string" && value.length > MAX_PASSWORD_UNITS) {
    throw fieldError("weak_password", field, "That password is too long.");
  }
  throw fieldError("invalid_input", field, "A password must be text.");
}

export function checkConfirmation(password: string, confirmation: string | undefined): void {
  if (confirmation !== undefined && confirmation.normalize("NFC") !== password.normalize("NFC")) {
    throw fieldError("password_mismatch", "password_confirmation");
  }
}

export async function checkPolicy(context: Context, password: unknown, field: string): Promise<void> {
  const violations = await context.passwords.violations(checkPasswordText(password, field));
  if (violations.length > 0) throw new AuthError("weak_password", { errors: { [field]: violations } });
}

/** Checks a user's next password against the policy and their history, and returns what to store. */
export async function preparePasswordChange(
  context: Context,
  user: UserWithPassword,
  password: string,
): Promise<UserChanges> {
  await checkPolicy(context, password, "new_password");
  const { preventReuse } = context.config.password.policy;
  const recent = [...(user.passwordHash ? [user.passwordHash] : []), ...user.passwordHistory].slice(
    0,
    preventReuse,
  );
  for (const hash of recent) {
    if ((await context.passwords.verify(password, hash)).matches)
      throw fieldError("password_reused", "new_password");
  }
  return {
    passwordHash: await context.passwords.hash(password),
    passwordHistory: recent.slice(0, Math.max(0, preventReuse - 1)),
  };
}
