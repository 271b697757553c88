import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { inspect } from "node:util";
import { type SmtpOptions, smtp } from "doorward/smtp";
import { settled } from "doorward/testing";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";
import { expect, onTestFinished, test } from "vitest";
import { smtpSettings } from "../../src/mail/smtp-settings.ts";
import { EMAIL, PASSWORD, testApp } from "../support/app.ts";
import { Client } from "../support/client.ts";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");
const [key, cert] = [fixture("loopback-key.pem"), fixture("loopback-cert.pem")];
const MESSAGE = { from: "app@example.com", to: EMAIL, subject: "Hello", text: "Hello", html: "<p>Hello</p>" };

async function mailServer(options: SMTPServerOptions = {}) {
  const inbox: { to: string[]; raw: string; secure: boolean; user: unknown }[] = [];
  const server = new SMTPServer({
    key,
    cert,
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 50,
    onAuth: ({ username, password }, _session, done) =>
      password === "p#ss@word" ? done(null, { user: username }) : done(new Error(`Not ${password}`)),
    async onData(stream, { envelope, secure, user }, done) {
      inbox.push({
        to: envelope.rcptTo.map(({ address }) => address),
        raw: await text(stream),
        secure,
        user,
      });
      done();
    },
    ...options,
  });
  server.on("error", () => {});
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  const place = `127.0.0.1:${(server.server.address() as AddressInfo).port}`;
  const unfolded = () => inbox.at(-1)!.raw.replaceAll("=\r\n", "").replaceAll("=3D", "=");
  return { inbox, place, url: `smtp://${place}`, token: () => /token=([\w-]{43})/.exec(unfolded())?.[1] };
}

test("a user verifies their address and resets their password by real mail", async () => {
  const server = await mailServer();
  const mail = { mailer: smtp(server.url), from: "Café <hello@example.com>" };
  const app = await testApp({ mail, requireVerification: true });
  const client = app.client();
  await client.api("/register", { email: EMAIL, password: PASSWORD });
  for (const part of [
    "From: =?UTF-8?Q?Caf=C3=A9?= <hello@example.com>",
    "Auto-Submitted:",
    "text/plain",
    "text/html",
  ]) {
    expect(server.inbox[0]?.raw).toContain(part);
  }
  expect((await client.api("/verify-email", { token: server.token() })).status).toBe(200);
  await client.api("/forgot-password", { email: EMAIL });
  await client.api("/reset-password", { token: server.token(), new_password: `${PASSWORD}b` });
  expect((await client.api("/login", { email: EMAIL, password: `${PASSWORD}b` })).status).toBe(200);
  expect(server.inbox.map(({ to }) => to)).toEqual([[EMAIL], [EMAIL], [EMAIL]]);
  expect(app.errors).toEqual([]);
});

test("unusual addresses each reach exactly their own mailbox", async () => {
  const server = await mailServer();
  const app = await testApp({ mail: { mailer: smtp(server.url) } });
  const addresses = [
    "zoë@bücher.example",
    "o'brien+a@example.com",
    "用户@example.com",
    "a/b=c{d}@example.com",
  ];
  for (const email of addresses) await app.client().api("/register", { email, password: PASSWORD });
  expect(server.inbox.map(({ to }) => to)).toEqual(addresses.map((address) => [address]));
});

test.each([
  ["refuses", { onRcptTo: (_to, _session, done) => done(new Error("Mailbox full")) }, /Mailbox full/],
  ["never greets", { onConnect() {} }, /Greeting never received|timeout/i],
  ["stalls", { onData() {} }, /Timeout/],
] satisfies [string, SMTPServerOptions, RegExp][])(
  "a server that %s changes no answer, and reaches onError",
  async (_, options, reason) => {
    const { url } = await mailServer(options);
    const app = await testApp({
      mail: { mailer: smtp({ url, timeoutMs: "onRcptTo" in options ? 15_000 : 600 }) },
    });
    await app.addUser();
    expect((await new Client(app.fetch).api("/forgot-password", { email: EMAIL })).status).toBe(202);
    expect(app.errors).toEqual([]);
    await settled(app.auth);
    expect(app.errors.map(String)).toEqual([expect.stringMatching(reason)]);
  },
);

test.each([
  ["smtps", true, ""],
  ["smtp", false, "?tls=starttls"],
])("%s signs in over TLS, and only with a trusted certificate", async (scheme, secure, query) => {
  const { place, inbox } = await mailServer({ secure, authOptional: false });
  const url = `${scheme}://ada%40example.com:p%23ss%40word@${place}${query}`;
  await expect(smtp(url).send(MESSAGE)).rejects.toThrow(/self-signed certificate/);
  await smtp({ url, ca: cert }).send(MESSAGE);
  expect(inbox).toMatchObject([{ secure: true, user: EMAIL }]);
});

test("where STARTTLS is required, a server without it gets nothing", async () => {
  const { url, inbox } = await mailServer({ disabledCommands: ["STARTTLS"] });
  await expect(smtp({ url, tls: "starttls" }).send(MESSAGE)).rejects.toThrow(/tls=unsafe-none/);
  expect(inbox).toEqual([]);
});

test("a refused password is not repeated, even if the server repeats it", async () => {
  const { url } = await mailServer({ allowInsecureAuth: true });
  const sending = smtp({ url, user: "ada", password: "hunter2" }).send(MESSAGE) as Promise<unknown>;
  const shown = inspect(await sending.catch((error) => error));
  expect(shown).toContain("refused the user or the password");
  expect(shown).not.toContain("hunter2");
});

test.each([
  ["smtp://mail.example.com", "starttls", 587],
  ["smtp://mail.example.com:25?secure=false", "starttls", 25],
  ["smtp://127.0.0.1.example.com", "starttls", 587],
  ["smtp://mail.example.com:465", "implicit", 465],
  ["smtps://mail.example.com", "implicit", 465],
  ["smtp://[::1]:1025", "unsafe-none", 1025],
  ["smtp://mailpit:1025?ignoreTLS=true", "unsafe-none", 1025],
])("%s means TLS %s on port %i", (url, tls, port) => {
  expect(smtpSettings(url)).toMatchObject({ tls, port });
});

test.each<[string | SmtpOptions, RegExp]>([
  ["http://ada:hunter2@127.0.0.1", /give a URL such as/],
  ["smtp://ada:hunter2#@127.0.0.1", /Percent-encode/],
  ["smtp://ada:hunter2@127.0.0.1?sendmail=true", /takes one setting/],
  ["smtps://ada:hunter2@127.0.0.1?tls=unsafe-none", /takes one setting/],
  [{ host: "127.0.0.1", password: "hunter2" }, /both a user and a password/],
  [{ host: "127.0.0.1", timeoutMs: 0 }, /timeoutMs/],
  [{}, /options with a host/],
])("%j is refused at once, without the password", (source, remedy) => {
  expect(() => smtp(source)).toThrow(remedy);
  expect(() => smtp(source)).not.toThrow(/hunter2/);
});
