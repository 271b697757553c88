import { inspect } from "node:util";
import type { MailMessage } from "doorward";
import { terminalMailer } from "doorward/mail";
import { settled, testMailbox } from "doorward/testing";
import { expect, test } from "vitest";
import {
  appsOnOneStore,
  OTHER,
  outcome,
  reset,
  resetToken,
  signal,
  tally,
  times,
} from "../accounts/setup.ts";
import { EMAIL, HOUR, PASSWORD } from "../support/app.ts";

const open = appsOnOneStore();

test("a message has its sender, and its link in both text and HTML", async () => {
  const app = await open({ baseUrl: "https://example.com", pagesPath: "/id" });
  await app.client().api("/register", { email: EMAIL, password: PASSWORD });
  const { from, subject, url, html } = app.mailbox.lastTo(EMAIL);
  expect([from, subject]).toEqual(["no-reply@example.com", "Verify your email address - example.com"]);
  expect(url).toMatch(/^https:\/\/example.com\/id\/verify-email\?token=[\w-]{43}$/);
  expect(html).toContain(`href="${url}"`);
});

test("text stays text in a message, and a user's name is not in it", async () => {
  const app = await open({ appName: "<b>A & B</b>" });
  await app.addUser({ name: "Visit spam.example", emailVerified: false });
  await (await app.signedIn()).api("/change-email", { new_email: "o'b&lt@example.com" });
  const { text, html } = app.mailbox.lastTo(EMAIL);
  expect(text).toContain("<b>A & B</b> will move to o'b&lt@example.com");
  expect(html).toContain("&#60;b&#62;A &#38; B&#60;/b&#62; will move to o&#39;b&#38;lt@example.com");
  expect(JSON.stringify(app.mailbox.messages)).not.toContain("spam");
});

test("a message can be replaced in part, and its subject stays on one line", async () => {
  const mailer = testMailbox();
  const app = await open({
    mail: {
      mailer,
      from: "Shop <shop@example.com>",
      messages: {
        resetPassword: async ({ url }, standard) => ({
          ...standard,
          subject: "Hi\r\nBcc: x",
          text: `Go: ${url}`,
        }),
      },
    },
  });
  await app.addUser();
  await app.client().api("/forgot-password", { email: EMAIL });
  const message = mailer.lastTo(EMAIL);
  expect(message).toMatchObject({
    from: "Shop <shop@example.com>",
    subject: "Hi Bcc: x",
    text: `Go: ${message.url}`,
  });
  expect(message.html).toContain("Reset password");
  expect(outcome(await reset(app, message.token))).toBe("200");
});

test("a slow mailer holds up no answer, and its failure reaches onError without the link's token", async () => {
  const mayFail = signal();
  const send = async (message: MailMessage) => {
    await mayFail.fired;
    throw Object.assign(new Error(`Refused: ${message.text}`), { request: message });
  };
  const app = await open({ mail: { mailer: { send } } });
  const client = app.client().copy((request) => app.fetch(request));
  expect(outcome(await client.api("/register", { email: EMAIL, password: PASSWORD }))).toBe("201");
  expect(outcome(await client.api("/forgot-password", { email: EMAIL }))).toBe("202");
  mayFail.fire();
  await settled(app.auth);
  expect(app.errors.map(String)).toEqual(Array(2).fill(expect.stringMatching(/could not send .* Refused/)));
  expect(inspect(app.errors, { depth: null })).not.toMatch(/token=[\w-]/);
});

test("one address gets five messages of a kind an hour, whoever asks, and they stay usable", async () => {
  const app = await open({ rateLimit: false });
  await app.addUser();
  await app.addUser({ email: OTHER });
  const ask = (n: number) =>
    app.client(`198.51.100.${n}`).api("/forgot-password", { email: n % 2 ? EMAIL : "ADA@example.com" });
  expect(tally(await times(20, ask))).toEqual({ 202: 20 });
  expect([app.mailbox.messages.length, await app.auth.store.countTokens({ email: EMAIL })]).toEqual([5, 5]);
  expect(await resetToken(app, OTHER)).toHaveLength(43);
  expect(outcome(await reset(app, app.mailbox.messages[0]!.token))).toBe("200");
  expect(app.mailbox.lastTo(EMAIL).subject).toMatch(/was changed/);
  app.clock.advance(HOUR);
  expect(await resetToken(app)).toHaveLength(43);
});

test("the terminal mailer prints the address and the link", async () => {
  const printed: string[] = [];
  const app = await open({ mail: { mailer: terminalMailer((text) => printed.push(text)) } });
  await app.client().api("/register", { email: EMAIL, password: PASSWORD });
  expect(printed).toEqual([
    expect.stringMatching(/ada@example.com.*\/auth\/verify-email\?token=[\w-]{43}\n/s),
  ]);
});
