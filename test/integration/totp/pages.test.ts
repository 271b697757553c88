import { readFileSync } from "node:fs";
import { pages } from "doorward/pages";
import { totp } from "doorward/totp";
import { expect, test } from "vitest";
import { EMAIL, MINUTE, PASSWORD } from "../../support/app.ts";
import { totpCode } from "../../support/authenticator.ts";
import { type Page, press, servedApp, signInWithPassword, useBrowser } from "../../support/browser.ts";

const browser = useBrowser();
const shownSecret = async (page: Page) => (await page.innerText(".totp-key")).replaceAll(" ", "");
const shownCodes = (page: Page) => page.locator(".totp-codes li").allInnerTexts();

async function enter(page: Page, code: string, button: string) {
  await page.getByLabel("Code from your authenticator app").fill(code);
  await press(page, button);
}

async function enterRecoveryCode(page: Page, code: string) {
  await page.getByText("Use a recovery code").click();
  await page.getByLabel("Recovery code").fill(code);
  await press(page, "Use this code");
}

test("without JavaScript, an app is set up, signs in, reauthenticates and is turned off", async () => {
  const app = await servedApp({ features: [pages(), totp()], csrf: { formTokens: true } });
  await app.addUser();
  const page = await browser.open(app.url);
  await page.goto("/auth/account");
  await signInWithPassword(page);
  await press(page, "Set up an authenticator app");
  const secret = await shownSecret(page);
  const nextCode = () => {
    app.clock.advance(MINUTE);
    return totpCode(secret, app.clock.now());
  };
  await enter(page, "12345", "Turn on");
  expect(await page.getByRole("alert").innerText()).toContain("not correct");
  await browser.expectAccessible(page);
  await enter(page, nextCode(), "Turn on");
  await browser.expectAccessible(page);
  const codes = await shownCodes(page);
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download").click()]);
  expect(
    readFileSync(await download.path(), "utf8")
      .trim()
      .split("\n"),
  ).toEqual(codes);

  await page.context().clearCookies();
  await page.goto("/auth/login?redirect=/private");
  await signInWithPassword(page);
  await enterRecoveryCode(page, "wrong");
  expect(await page.getByRole("alert").innerText()).toContain("not correct");
  await browser.expectAccessible(page);
  await enter(page, nextCode(), "Verify");
  expect(await page.innerText("body")).toContain(EMAIL);
  expect(page.url()).toBe(`${app.url}/private`);

  app.clock.advance(11 * MINUTE);
  await page.goto("/auth/account");
  await page.getByRole("link", { name: "Confirm it’s you to change this" }).click();
  await browser.expectAccessible(page);
  await enterRecoveryCode(page, codes[0]!);
  expect(await page.innerText("#totp")).toContain("Recovery codes left: 9");
  await browser.expectAccessible(page);
  await press(page, "Get new recovery codes");
  const renewed = await shownCodes(page);
  await page.getByRole("link", { name: "I have saved them" }).click();
  await page.getByRole("link", { name: "Turn off" }).click();
  await browser.expectAccessible(page);
  await enterRecoveryCode(page, renewed[0]!);
  expect(await page.innerText("#totp .badge")).toBe("Off");
  expect(app.errors).toEqual([]);
});

test("someone who must have a second factor is led through setting one up, however long they take", async () => {
  const app = await servedApp({ features: [pages(), totp()], requireSecondFactor: true });
  await app.addUser();
  const page = await browser.open(app.url);
  await page.goto("/auth/login?redirect=/private");
  await signInWithPassword(page);
  await press(page, "Set up an authenticator app");
  const secret = await shownSecret(page);

  app.clock.advance(20 * MINUTE);
  await enter(page, totpCode(secret, app.clock.now()), "Turn on");
  await page.getByLabel("Password").fill(PASSWORD);
  await press(page, "Confirm");
  await enter(page, totpCode(secret, app.clock.now()), "Turn on");
  await page.getByRole("link", { name: "I have saved them" }).click();
  await page.waitForURL("/private");
  expect(await page.innerText("body")).toContain(EMAIL);
});
