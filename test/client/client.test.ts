import { AuthClientError, createClient } from "doorward/client";
import { passkeys } from "doorward/passkeys";
import { totp } from "doorward/totp";
import { expect, test } from "vitest";
import { DAY, EMAIL, PASSWORD, testApp } from "../support/app.ts";
import { Authenticator, enrolTotp } from "../support/authenticator.ts";
import { clientOf } from "./app.ts";

const ADA = { email: EMAIL, password: PASSWORD };

test("a refusal is thrown with its code, status, fields and wait", async () => {
  const client = clientOf(await testApp({ rateLimit: { signInsPerMinute: 1 } }));
  const error = await client.login({ email: EMAIL, password: "" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(AuthClientError);
  expect(error).toMatchObject({
    code: "invalid_input",
    status: 400,
    errors: { password: ["This field is required."] },
  });
  await expect(client.login(ADA)).rejects.toMatchObject({
    code: "rate_limit_exceeded",
    retryAfterSeconds: 60,
  });
});

test("no answer, and an answer that is not Doorward's, have codes too; an abort stays an abort", async () => {
  const offline = createClient({ fetch: () => Promise.reject(new TypeError("fetch failed")) });
  await expect(offline.me()).rejects.toMatchObject({ code: "network_error", status: 0 });
  await expect(offline.me({}, { signal: AbortSignal.abort() })).rejects.toMatchObject({ name: "AbortError" });
  for (const [body, status] of [
    ["<h1>Bad gateway</h1>", 502],
    ["<!doctype html>", 200],
    ["null", 200],
    ["{}", 404],
  ] as const) {
    const client = createClient({ fetch: async () => new Response(body, { status }) });
    await expect(client.me()).rejects.toMatchObject({ code: "unexpected_response", status });
  }
});

test("a bearer client uses no cookie, follows its token's replacement, and tells of each change", async () => {
  const app = await testApp();
  await app.addUser();
  const jar = app.client();
  const heard: (string | null)[] = [];
  const client = clientOf(app, { onToken: (token) => heard.push(token) }, jar);
  const first = await client.login(ADA);
  const second = await client.reauthenticate({ password: PASSWORD });
  await expect(client.reauthenticate({ password: "wrong" })).rejects.toMatchObject({
    code: "invalid_credentials",
  });
  expect((await jar.get("/own-route", client.headers())).body.email).toBe(EMAIL);
  expect((await clientOf(app, { token: second.token }).me()).user.email).toBe(EMAIL);
  await client.logout();
  const third = await client.login(ADA);
  app.clock.advance(2 * DAY);
  await expect(client.me()).rejects.toMatchObject({ code: "session_expired" });
  expect(heard).toEqual([first.token, second.token, null, third.token, null]);
  expect(jar.cookies.size).toBe(0);
});

test("a late refusal of an old token does not forget the new one", async () => {
  const app = await testApp();
  await app.addUser();
  let letThrough = () => {};
  const gate = new Promise<void>((resolve) => {
    letThrough = resolve;
  });
  const client = clientOf(app, {
    transport: "bearer",
    fetch: async (url, init) => {
      if (url.endsWith("/sessions")) await gate;
      return app.fetch(new Request(url, init));
    },
  });
  await client.login(ADA);
  const slow = client.sessions();
  await client.reauthenticate({ password: PASSWORD });
  letThrough();
  await expect(slow).rejects.toMatchObject({ code: "unauthorized" });
  expect((await client.me()).user.email).toBe(EMAIL);
});

test.each(["cookie", "bearer"] as const)("a %s sign-in waits for either second factor", async (transport) => {
  const app = await testApp({ features: [totp(), passkeys()] });
  const owner = await app.signedIn();
  const { nextCode } = await enrolTotp(app, owner);
  const key = new Authenticator({ userVerified: false });
  await key.register(owner);

  const client = clientOf(app, { transport });
  const methods = expect.arrayContaining(["totp", "passkey"]);
  for (const giveFactor of [
    () => client.totpVerify({ code: nextCode() }),
    async () => client.passkeyLogin(key.get(await client.passkeyLoginOptions())),
  ]) {
    await expect(client.login(ADA)).rejects.toMatchObject({ code: "second_factor_required", methods });
    await expect(client.me()).rejects.toMatchObject({ code: "unauthorized" });
    await expect(client.totpVerify({ code: "000000" })).rejects.toMatchObject({ code: "invalid_code" });
    await giveFactor();
    expect((await client.me()).user.email).toBe(EMAIL);
    await client.logout();
  }
  await client.login(ADA).catch(() => {});
  await client.logout();
  await expect(client.totpVerify({ code: nextCode() })).rejects.toMatchObject({ code: "unauthorized" });
});

test("form tokens are sent, and fetched again after a reload", async () => {
  const app = await testApp({ csrf: { formTokens: true } });
  await app.addUser();
  const jar = app.client();
  const client = clientOf(app, {}, jar);
  await client.login(ADA);
  expect((await jar.post("/own-route")).status).toBe(403);
  expect((await jar.post("/own-route", {}, client.headers())).status).toBe(200);
  expect((await clientOf(app, {}, jar).updateMe({ name: "Ada" })).user.name).toBe("Ada");
  jar.headers.origin = "https://evil.example";
  await expect(client.updateMe({ name: "Eve" })).rejects.toMatchObject({ code: "csrf_failed" });
});

test("a value in a path stays in its segment", async () => {
  const client = createClient({ baseUrl: "https://app.example/", basePath: "/id" });
  expect(client.url("oauthStart", { provider: "a/b?c", redirect: "/x?y=1", remember_me: undefined })).toBe(
    "https://app.example/id/oauth/a%2Fb%3Fc?redirect=%2Fx%3Fy%3D1",
  );
  const local = clientOf(await testApp());
  for (const session_id of ["", ".", "..", undefined as never])
    await expect(local.adminRevokeSession({ id: "1", session_id })).rejects.toMatchObject({
      code: "invalid_input",
      status: 0,
    });
});
