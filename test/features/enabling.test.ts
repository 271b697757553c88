import { admin } from "doorward/admin";
import { audit } from "doorward/audit";
import { expect, test } from "vitest";
import { login, OTHER, outcome, reset, resetToken, whoIs } from "../accounts/setup.ts";
import { testApp } from "../support/app.ts";

test("enabling a user again revives none of their sessions or reset links", async () => {
  const app = await testApp({ features: [audit(), admin()] });
  await app.auth.store.addGrant((await app.addUser({ email: OTHER })).id, "role:admin");
  const { id } = await app.addUser();
  const [boss, earlier, token] = [await app.signedIn(OTHER), await app.signedIn(), await resetToken(app)];
  for (const change of ["disable", "enable"])
    expect(outcome(await boss.api(`/admin/users/${id}/${change}`))).toBe("200");

  expect(await whoIs(earlier)).toBeNull();
  expect(outcome(await reset(app, token))).toBe("400 invalid_token");
  expect(outcome(await login(app.client()))).toBe("200");
});
