import { totp } from "doorward/totp";
import { expect, test } from "vitest";
import { login, NEW_PASSWORD, outcome, reset, resetToken, whoIs } from "../accounts/setup.ts";
import { PASSWORD, testApp } from "../support/app.ts";
import { enrolTotp } from "../support/authenticator.ts";

test("a sign-in that waits for its second factor ends with the password that began it", async () => {
  const app = await testApp({ features: [totp()] });
  const owner = await app.signedIn();
  const { nextCode } = await enrolTotp(app, owner);
  const endings: [password: string, end: () => Promise<unknown>][] = [
    [
      PASSWORD,
      () => owner.api("/change-password", { current_password: PASSWORD, new_password: NEW_PASSWORD }),
    ],
    [NEW_PASSWORD, () => owner.api("/logout", { everywhere: true })],
    [NEW_PASSWORD, async () => reset(app, await resetToken(app), `${NEW_PASSWORD}b`)],
  ];
  for (const [password, end] of endings) {
    const waiting = app.client();
    expect(outcome(await login(waiting, password))).toBe("401 second_factor_required");
    await end();
    expect(outcome(await waiting.api("/totp/verify", { code: nextCode() }))).toBe("401 unauthorized");
    expect(await whoIs(waiting)).toBeNull();
  }
});
