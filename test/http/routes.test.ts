import { expect, test } from "vitest";
import { appsOnOneStore, login, outcome, whoIs } from "../accounts/setup.ts";
import { EMAIL, PASSWORD } from "../support/app.ts";

const open = appsOnOneStore();

const WITHOUT_USER_OR_INPUT = {
  register: ["POST /register", "400 invalid_input"],
  login: ["POST /login", "400 invalid_input"],
  logout: ["POST /logout", "200"],
  me: ["GET /me", "401 unauthorized"],
  updateMe: ["PATCH /me", "401 unauthorized"],
  deleteMe: ["DELETE /me", "401 unauthorized"],
  refresh: ["POST /refresh", "401 unauthorized"],
  sessions: ["GET /sessions", "401 unauthorized"],
  revokeSession: ["DELETE /sessions/1", "401 unauthorized"],
  reauthenticate: ["POST /reauthenticate", "401 unauthorized"],
  verifyEmail: ["POST /verify-email", "400 invalid_input"],
  resendVerification: ["POST /verify-email/resend", "400 invalid_input"],
  forgotPassword: ["POST /forgot-password", "400 invalid_input"],
  resetPassword: ["POST /reset-password", "400 invalid_input"],
  changePassword: ["POST /change-password", "401 unauthorized"],
  changeEmail: ["POST /change-email", "401 unauthorized"],
} as const;

test.each(Object.entries(WITHOUT_USER_OR_INPUT))(
  "%s is served by wrap, handler and handlers, as JSON that is never stored",
  async (name, [route, expected]) => {
    const app = await open();
    for (app.fetch of [app.fetch, app.auth.handler, app.auth.handlers[name]!]) {
      const answer = await app.client().api(route);
      expect(outcome(answer)).toBe(expected);
      expect(Object.fromEntries(answer.headers)).toMatchObject({
        "cache-control": "no-store",
        "content-type": "application/json; charset=utf-8",
      });
    }
  },
);

test("a wrong method is a 405 that lists the right ones, and HEAD is GET without the body", async () => {
  const client = await (await open()).signedIn();
  const wrong = await client.api("PUT /me");
  expect([outcome(wrong), wrong.headers.get("allow")]).toEqual([
    "405 method_not_allowed",
    "GET, HEAD, PATCH, DELETE",
  ]);
  expect([outcome(await client.api("GET /logout")), await whoIs(client)]).toEqual([
    "405 method_not_allowed",
    EMAIL,
  ]);
  const head = await client.api("HEAD /me");
  expect([head.status, head.text, head.headers.get("cache-control")]).toEqual([200, "", "no-store"]);
});

test("handlers work at any path, with a parameter at its end", async () => {
  const app = await open();
  await app.addUser();
  const client = app.client();
  app.fetch = app.auth.handlers.login;
  const { session } = (await client.post("/v2/enter", { email: EMAIL, password: PASSWORD })).body;
  expect(outcome(await client.get("/v2/enter"))).toBe("405 method_not_allowed");
  app.fetch = app.auth.handlers.revokeSession;
  expect((await client.request("DELETE", `/v2/devices/${session.id}`)).body.sessions).toEqual([]);
});

test("basePath moves the routes, and the handler answers 404 elsewhere", async () => {
  const app = await open({ basePath: "/v1/id" });
  app.fetch = app.auth.handler;
  expect(outcome(await app.client().post("/v1/id/logout"))).toBe("200");
  for (const path of ["/api/auth/logout", "/v1/identity/logout", "/v1/id/nothing"]) {
    expect(outcome(await app.client().post(path))).toBe("404 not_found");
  }
});

test.each([
  [
    { mail: undefined },
    ["forgotPassword", "resetPassword", "verifyEmail", "resendVerification", "changeEmail"],
  ],
  [{ passwordReset: false }, ["forgotPassword", "resetPassword"]],
] as const)("with %o, the routes %j do not exist", async (options, names) => {
  const app = await open(options);
  for (const name of names) {
    for (app.fetch of [app.auth.handler, app.auth.handlers[name]]) {
      expect(outcome(await app.client().api(WITHOUT_USER_OR_INPUT[name][0]))).toBe("404 not_found");
    }
  }
});

test("signing out everywhere needs a session, and reauthenticating needs a proof", async () => {
  const app = await open();
  expect(outcome(await app.client().api("/logout", { everywhere: true }))).toBe("401 unauthorized");
  expect(outcome(await (await app.signedIn()).api("/reauthenticate", { code: "123456" }))).toBe(
    "400 invalid_input",
  );
});

test("an unforeseen failure is a 500 that says nothing, and onError hears its cause", async () => {
  const app = await open();
  const cause = new Error("an inner detail");
  app.tap.after.getUserByEmail = () => Promise.reject(cause);
  const { status, body } = await login(app.client());
  expect([status, body]).toEqual([
    500,
    { error: "Something went wrong on our side.", code: "internal_error" },
  ]);
  expect(app.errors).toEqual([cause]);
});
