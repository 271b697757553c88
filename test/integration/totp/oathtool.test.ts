import { execFileSync } from "node:child_process";
import { totp } from "doorward/totp";
import { expect, test } from "vitest";
import { DAY, EMAIL, PASSWORD, testApp } from "../../support/app.ts";

test("oathtool's codes for the enrolment link's secret confirm it and sign in, also past 2038", async () => {
  const app = await testApp({ features: [totp()] });
  const owner = await app.signedIn();
  const settings = new URL((await owner.api("/totp/enroll")).body.uri).searchParams;
  const oathtool = () =>
    execFileSync("oathtool", [
      `--totp=${settings.get("algorithm")}`,
      `--digits=${settings.get("digits")}`,
      `--time-step-size=${settings.get("period")}s`,
      `--now=@${Math.floor(app.clock.now() / 1000)}`,
      "--base32",
      settings.get("secret")!,
    ]).toString();

  expect((await owner.api("/totp/confirm", { code: oathtool() })).status).toBe(200);
  for (let round = 0; round < 12; round++) {
    app.clock.advance(400 * DAY + 7_000);
    const client = app.client();
    expect((await client.api("/login", { email: EMAIL, password: PASSWORD })).status).toBe(401);
    expect((await client.api("/totp/verify", { code: oathtool() })).status).toBe(200);
  }
});
