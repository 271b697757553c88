import type { AuthEventType } from "../../../events.ts";

const EVENT_NAMES: Record<Exclude<AuthEventType, `custom.${string}`>, string> = {
  "login.succeeded": "Signed in",
  "login.failed": "Sign-in failed",
  "login.second_factor_required": "Second factor asked for",
  logout: "Signed out",
  "session.revoked": "Session revoked",
  "reauthentication.succeeded": "Identity confirmed",
  "reauthentication.failed": "Confirmation failed",
  "user.registered": "Signed up",
  "user.updated": "Profile changed",
  "user.deleted": "User deleted",
  "user.disabled": "Account disabled",
  "user.enabled": "Account enabled",
  "user.locked": "Account locked",
  "user.unlocked": "Account unlocked",
  "user.claimed": "Account claimed by mail",
  "password.changed": "Password changed",
  "password.reset_requested": "Password reset requested",
  "password.reset": "Password reset",
  "email.verified": "Address verified",
  "email.change_requested": "Address change requested",
  "email.changed": "Address changed",
  "magic_link.requested": "Sign-in link requested",
  "totp.enabled": "Authenticator app added",
  "totp.disabled": "Authenticator app removed",
  "recovery_codes.renewed": "Recovery codes renewed",
  "recovery_code.used": "Recovery code used",
  "passkey.added": "Passkey added",
  "passkey.removed": "Passkey removed",
  "oauth.linked": "Provider linked",
  "oauth.unlinked": "Provider unlinked",
  "credential.removed": "Factor removed",
  "grant.added": "Rights granted",
  "grant.removed": "Rights removed",
  "access.denied": "Access denied",
  "rate_limit.exceeded": "Rate limit reached",
  "audit.exported": "Audit log exported",
  "users.imported": "Users imported",
  "users.exported": "Users exported",
};

/** Each built-in type of event in words. */
export function eventNames(translate: (text: string) => string): Map<string, string> {
  return new Map(Object.entries(EVENT_NAMES).map(([type, name]) => [type, translate(name)]));
}
