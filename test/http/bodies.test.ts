import fc from "fast-check";
import { expect, test } from "vitest";
import { appsOnOneStore, outcome } from "../accounts/setup.ts";
import { EMAIL, PASSWORD, type TestApp } from "../support/app.ts";

const open = appsOnOneStore();
const JSON_TYPE = "application/json";
const FORM_TYPE = "application/x-www-form-urlencoded";
const fields = { email: "zoë@example.com", password: " Sécure & €=+123 ", remember: "on" };
const json = JSON.stringify(fields);
const form = new URLSearchParams(fields).toString();
const utf16 = Buffer.from(`\ufeff${json}`, "utf16le");
const windows1252 = Buffer.from(json.replace("€", "\x80"), "latin1");

function multipart(entries: Record<string, string | Blob>) {
  const data = new FormData();
  for (const [name, value] of Object.entries(entries)) data.append(name, value);
  return data;
}

const send = (app: TestApp, type: string | null, body: unknown, route = "/login") =>
  app.client().request("POST", `/api/auth${route}`, {
    body: body as BodyInit,
    headers: type ? { "content-type": type } : {},
  });

test.each<[string, string | null, unknown]>([
  ["JSON with a byte-order mark", JSON_TYPE, `\ufeff${json}`],
  ["JSON with a quoted charset", 'Application/JSON; Charset="UTF-8"', json],
  ["JSON in UTF-16LE", JSON_TYPE, utf16],
  ["JSON in UTF-16BE", JSON_TYPE, Buffer.from(utf16).swap16()],
  ["JSON in a declared code page", `${JSON_TYPE}; charset=windows-1252`, windows1252],
  ["JSON from curl -d", FORM_TYPE, ` ${json}\n`],
  ["JSON from a bare fetch", "text/plain;charset=UTF-8", json],
  ["JSON with no type", null, Buffer.from(json)],
  ["JSON with unknown fields", JSON_TYPE, json.replace("{", '{"__proto__":{"transport":"bearer"},"x":[{}],')],
  ["a form", FORM_TYPE, form],
  ["a form from a file", FORM_TYPE, `\ufeff${form}\r\n`],
  ["a form with a hidden field before its checkbox", FORM_TYPE, `remember=0&${form}`],
  [
    "a form in a declared code page",
    `${FORM_TYPE}; charset=windows-1252`,
    "email=zo%EB@example.com&password=+S%E9cure+%26+%80=%2B123+&remember=1",
  ],
  ["multipart", null, multipart(fields)],
])("%s is read as it was meant", async (_name, type, body) => {
  const app = await open();
  await app.addUser(fields);
  const answer = await send(app, type, body);
  expect(answer.body).toMatchObject({ user: { email: fields.email }, session: { remember_me: true } });
  expect(answer.body.token).toBeUndefined();
});

test.each<[string, string | null, unknown, string, RegExp]>([
  ["broken JSON", JSON_TYPE, json.slice(0, -1), "400 invalid_input", /not valid JSON/],
  ["a list", JSON_TYPE, "[]", "400 invalid_input", /object/],
  ["null", JSON_TYPE, "null", "400 invalid_input", /object/],
  ["no body", JSON_TYPE, undefined, "400 invalid_input", /"email":\["This field is required/],
  [
    "a number for text",
    JSON_TYPE,
    '{"email":"a@b.example","password":12345678}',
    "400 invalid_input",
    /"password".*text/,
  ],
  [
    "an object for text",
    JSON_TYPE,
    '{"email":{"$ne":null},"password":"x"}',
    "400 invalid_input",
    /"email".*text/,
  ],
  ["a word for a flag", FORM_TYPE, form.replace("=on", "=perhaps"), "400 invalid_input", /true or false/],
  ["a repeated address", FORM_TYPE, `email=a@b.example&${form}`, "400 invalid_input", /"email"/],
  [
    "a file for text",
    null,
    multipart({ ...fields, password: new Blob(["x"]) }),
    "400 invalid_input",
    /"password"/,
  ],
  ["NUL", FORM_TYPE, `${form}&name=a%00b`, "400 invalid_input", /NUL/],
  ["half a surrogate pair", JSON_TYPE, '{"password":"\\ud800"}', "400 invalid_input", /surrogate/],
  [
    "deep nesting",
    JSON_TYPE,
    `{"a":${"[".repeat(30_000)}${"]".repeat(30_000)}}`,
    "400 invalid_input",
    /nested/,
  ],
  ["an undeclared code page", JSON_TYPE, windows1252, "400 invalid_input", /charset/],
  ["an escape that is not UTF-8", FORM_TYPE, "password=S%E9cure", "400 invalid_input", /charset/],
  ["broken multipart", "multipart/form-data; boundary=x", "--y", "400 invalid_input", /multipart/],
  ["an unknown charset", `${JSON_TYPE}; charset=runes`, json, "415 unsupported_media_type", /charset/],
  ["XML", "application/xml", "<a/>", "415 unsupported_media_type", /JSON or as a form/],
])("%s is refused with the cause", async (_name, type, body, expected, cause) => {
  const answer = await send(await open(), type, body);
  expect([outcome(answer), answer.text]).toEqual([expected, expect.stringMatching(cause)]);
  expect(answer.text).not.toMatch(/cure|12345678/);
});

test("a compressed body is refused with the cause", async () => {
  const answer = await (await open())
    .client()
    .post("/api/auth/login", fields, { "content-encoding": "gzip" });
  expect([answer.status, answer.body.error]).toEqual([415, "Send the body uncompressed."]);
});

test("a body may have 64 KiB and not a byte more", async () => {
  const app = await open();
  expect(outcome(await send(app, JSON_TYPE, "{}".padEnd(65_536), "/logout"))).toBe("200");
  expect(outcome(await send(app, JSON_TYPE, "{}".padEnd(65_537), "/logout"))).toBe("413 payload_too_large");
});

test.each([
  [{}, 65],
  [{ "content-length": "10" }, 65],
  [{ "content-length": "70000" }, 0],
])("an endless body with the headers %j is refused after %i KiB", async (headers, expected) => {
  let pulled = 0;
  const pull = (controller: ReadableStreamDefaultController) => {
    pulled++;
    controller.enqueue(new Uint8Array(1024));
  };
  const body = new ReadableStream({ pull }, { highWaterMark: 0 });
  const answer = await (await open()).client().request("POST", "/api/auth/login", { body, headers });
  expect([answer.status, pulled]).toEqual([413, expected]);
});

test.each([
  "a@example.com, b@example.com",
  "a@example.com;b",
  "Ada <a@example.com>",
  "a@example.com\r\nBcc: b@example.com",
  "a\n@example.com",
  "a＠example.com",
  "a﹫b@example.com",
  "ａ@example.com",
  "a\u200b@example.com",
  "a@b@example.com",
  "a..b@example.com",
  "a@example.com/path",
  "a@127.0.0.1",
  "a@example",
  `a@${`${"d".repeat(62)}.`.repeat(4)}com`,
])("%j is not an address", async (email) => {
  const answer = await (await open()).client().api("/register", { email, password: PASSWORD });
  expect([outcome(answer), Object.keys(answer.body.errors)]).toEqual(["400 invalid_email", ["email"]]);
});

test("no input to any route gives a 500", async () => {
  const app = await open({ lockout: false });
  const client = await app.signedIn();
  const routes =
    "login register reauthenticate verify-email verify-email/resend forgot-password reset-password change-password change-email"
      .split(" ")
      .map((name) => `/${name}`);
  const names =
    "email password name token new_password current_password new_email password_confirmation profile_picture remember transport code passkey".split(
      " ",
    );
  const value = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.string({ unit: "binary" }),
    fc.constantFrom(EMAIL, "", "x".repeat(5000)),
  );
  const input = fc.record(Object.fromEntries(names.map((name) => [name, value])), { requiredKeys: [] });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom("PATCH /me", ...routes), input, async (route, sent) => {
      expect((await client.api(route, sent)).status).toBeLessThan(500);
    }),
    { seed: 1, numRuns: 200 },
  );
  const types = fc.constantFrom(
    JSON_TYPE,
    FORM_TYPE,
    `${FORM_TYPE};charset=shift_jis`,
    "multipart/form-data",
    null,
  );
  const bytes = fc.oneof(fc.uint8Array(), fc.stringMatching(/^(email=|&|%|%[\dA-F]{2}|[{"+a])*$/));
  await fc.assert(
    fc.asyncProperty(types, bytes, async (type, body) => {
      expect([400, 415]).toContain((await send(app, type, body)).status);
    }),
    { seed: 1, numRuns: 200 },
  );
  for (const id of ["%00", "%E0%A4%A", "%ED%A0%80", "x".repeat(5000)]) {
    expect((await client.api(`DELETE /sessions/${id}`)).status).toBeLessThan(500);
  }
  expect(app.errors).toEqual([]);
});
