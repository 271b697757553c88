import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { magicLink } from "doorward/magic-link";
import { pages } from "doorward/pages";
import { smtp } from "doorward/smtp";
import { totp } from "doorward/totp";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test } from "vitest";
import { EMAIL } from "../../support/app.ts";
import { enrolTotp } from "../../support/authenticator.ts";
import { type Page, press, servedApp, useBrowser } from "../../support/browser.ts";

const browser = useBrowser();

async function appWithSmtp() {
  const inbox: { to: string[]; body: string }[] = [];
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ["STARTTLS"],
    disableReverseLookup: true,
    async onData(stream, { envelope }, done) {
      const body = (await text(stream)).replaceAll("=\r\n", "").replaceAll("=3D", "=");
      inbox.push({ to: envelope.rcptTo.map(({ address }) => address), body });
      done();
    },
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => new Promise<void>((resolve) => server.close(resolve)));
  const mailer = smtp(`smtp://127.0.0.1:${(server.server.address() as AddressInfo).port}?tls=unsafe-none`);
  const app = await servedApp({ features: [pages(), magicLink({ signUp: true }), totp()], mail: { mailer } });

  async function askForLink(page: Page) {
    await page.goto(`/auth/login?redirect=${encodeURIComponent("/private?tab=2")}`);
    await page.getByRole("link", { name: "Email me a sign-in link" }).click();
    await page.waitForURL(/magic-link/);
    await page.getByLabel("Email address").fill(EMAIL);
    await press(page, "Send link");
    const { to, body } = inbox.at(-1)!;
    expect(to).toEqual([EMAIL]);
    return { url: /^http\S+/m.exec(body)![0], code: /code: (\d+)/.exec(body)![1]! };
  }
  return { app, askForLink };
}

test("a link sent over SMTP outlives a scanner, and signs up in another browser without JavaScript", async () => {
  const { app, askForLink } = await appWithSmtp();
  const { url } = await askForLink(await browser.open(app.url));
  for (const method of ["HEAD", "GET"]) expect((await fetch(url, { method })).status).toBe(200);
  expect(await app.auth.store.countUsers()).toBe(0);

  const phone = await browser.open(app.url, { viewport: { width: 360, height: 700 } });
  await phone.goto(url);
  expect(await phone.innerText("main")).toContain(`Continue as ${EMAIL}.`);
  await browser.expectAccessible(phone);
  await press(phone, "Sign in");
  expect(phone.url()).toBe(`${app.url}/private?tab=2`);
  expect(await phone.innerText("body")).toContain(EMAIL);

  await phone.goto(url);
  expect(await phone.getByRole("alert").innerText()).toContain("used already");
  await browser.expectAccessible(phone);
  expect(app.errors).toEqual([]);
});

test("the mailed code signs in where it was asked for, by way of the second factor", async () => {
  const { app, askForLink } = await appWithSmtp();
  const { nextCode } = await enrolTotp(app, await app.signedIn());
  const page = await browser.open(app.url);
  const { code } = await askForLink(page);
  await page.getByLabel("Code").fill("1234");
  await press(page, "Sign in");
  expect(await page.getByRole("alert").innerText()).toContain("not correct");
  await browser.expectAccessible(page);
  await page.getByLabel("Code").fill(code);
  await press(page, "Sign in");
  await page.getByLabel("Code from your authenticator app").fill(nextCode());
  await press(page, "Verify");
  expect(page.url()).toBe(`${app.url}/private?tab=2`);
  expect(await page.innerText("body")).toContain(EMAIL);
});
