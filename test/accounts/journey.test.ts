import { expect, test } from "vitest";
import { EMAIL, PASSWORD, testApp } from "../support/app.ts";

test("a visitor registers, verifies, signs in, changes and resets the password, and signs out", async () => {
  const app = await testApp({ requireVerification: true });
  const client = app.client();
  const login = (password: string) => client.api("/login", { email: EMAIL, password });

  expect((await client.api("/register", { email: EMAIL, password: PASSWORD })).status).toBe(201);
  expect((await login(PASSWORD)).body.code).toBe("email_not_verified");
  expect((await client.api("/verify-email", { token: app.mailbox.lastTo(EMAIL).token })).status).toBe(200);
  expect((await login(PASSWORD)).status).toBe(200);
  expect((await client.get("/private")).body).toEqual({ email: EMAIL });

  const changed = await client.api("/change-password", {
    current_password: PASSWORD,
    new_password: `${PASSWORD}b`,
  });
  expect(changed.status).toBe(200);
  expect((await client.api("GET /sessions")).body.sessions).toHaveLength(1);

  await client.api("/forgot-password", { email: EMAIL });
  await client.api("/reset-password", {
    token: app.mailbox.lastTo(EMAIL).token,
    new_password: `${PASSWORD}c`,
  });
  expect((await client.get("/private")).status).toBe(401);

  expect((await login(`${PASSWORD}c`)).status).toBe(200);
  const thief = client.copy();
  expect((await client.api("/logout")).status).toBe(200);
  expect((await thief.get("/private")).body.code).toBe("unauthorized");
  expect(app.errors).toEqual([]);
});
