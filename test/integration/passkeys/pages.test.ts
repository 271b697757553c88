import type { AuthOptions } from "doorward";
import { pages } from "doorward/pages";
import { passkeys } from "doorward/passkeys";
import { expect, test } from "vitest";
import { EMAIL, MINUTE } from "../../support/app.ts";
import { press, servedApp, signInWithPassword, useBrowser } from "../../support/browser.ts";

const browser = useBrowser();

/** A browser with Chromium's virtual authenticator: one built into the device, or a plain security key. */
async function visit(kind: "platform" | "key", options: Partial<AuthOptions> = {}) {
  const app = await servedApp({ features: [pages(), passkeys()], ...options });
  await app.addUser();
  const page = await browser.open(app.url, { javaScriptEnabled: true });
  const devTools = await page.context().newCDPSession(page);
  const isPlatform = kind === "platform";
  await devTools.send("WebAuthn.enable");
  const { authenticatorId } = await devTools.send("WebAuthn.addVirtualAuthenticator", {
    options: {
      protocol: isPlatform ? "ctap2" : "u2f",
      transport: isPlatform ? "internal" : "usb",
      hasResidentKey: isPlatform,
      hasUserVerification: isPlatform,
      isUserVerified: isPlatform,
    },
  });
  const setTouching = (enabled: boolean) =>
    devTools.send("WebAuthn.setAutomaticPresenceSimulation", { authenticatorId, enabled });
  const lastSignIn = () => app.events.findLast(({ type }) => type === "login.succeeded")?.detail;
  return { app, page, setTouching, lastSignIn };
}

test("a passkey is added, signs in by autofill and by button, reauthenticates, and is renamed and removed", async () => {
  const { app, page, setTouching, lastSignIn } = await visit("platform", { csrf: { formTokens: true } });
  await page.goto("/auth/account");
  await browser.expectAccessible(page);
  await signInWithPassword(page);
  await page.getByLabel("Name of the new passkey").fill("<b>Laptop</b>");
  await press(page, "Add a passkey");
  expect(await page.innerText("#passkeys .item-title")).toBe("<b>Laptop</b>");
  await page.getByRole("button", { name: "Add a passkey" }).click();
  expect(await page.getByRole("alert").innerText()).toContain("has a passkey for your account already");
  await browser.expectAccessible(page);

  // The virtual authenticator takes up an offer of autofill by itself.
  await page.context().clearCookies();
  await page.goto("/auth/login?redirect=/private", { waitUntil: "commit" });
  await page.waitForURL("/private");
  expect(await page.innerText("body")).toContain(EMAIL);
  expect(lastSignIn()).toMatchObject({ method: "passkey", second_factor: "passkey" });

  await page.context().clearCookies();
  await setTouching(false);
  await page.goto("/auth/login?redirect=/private", { waitUntil: "networkidle" });
  await page.getByLabel("Keep me signed in").check();
  await setTouching(true);
  await press(page, "Sign in with a passkey");
  expect((await (await page.request.get("/api/auth/sessions")).json()).sessions).toContainEqual(
    expect.objectContaining({ remember_me: true }),
  );

  await page.goto("/auth/account");
  app.clock.advance(11 * MINUTE);
  await press(page, "Add a passkey");
  expect(page.url()).toContain("/auth/reauthenticate");
  await press(page, "Use a passkey");
  await page.getByText("Rename").click();
  await page.getByLabel("New name for").fill("Desk");
  await press(page, "Save name");
  await press(page, "Remove Desk");
  expect(await page.locator("#passkeys li").count()).toBe(0);
  expect(app.errors).toEqual([]);
});

test("where a second factor is required, a plain security key is enrolled and then asked for", async () => {
  const { app, page, lastSignIn } = await visit("key", { requireSecondFactor: true });
  for (const button of ["Add a passkey", "Use a passkey"]) {
    await page.context().clearCookies();
    await page.goto("/auth/login?redirect=/private");
    await signInWithPassword(page);
    await browser.expectAccessible(page);
    await press(page, button);
    expect(page.url()).toBe(`${app.url}/private`);
    expect(await page.innerText("body")).toContain(EMAIL);
  }
  expect(lastSignIn()).toMatchObject({ method: "password", second_factor: "passkey" });
});

test("a device without a passkey, and a browser without JavaScript, are told so", async () => {
  const { app, page } = await visit("platform");
  await page.goto("/auth/login");
  await page.getByRole("button", { name: "Sign in with a passkey" }).click();
  expect(await page.getByRole("alert").innerText()).toContain("No passkey was used");

  const plain = await browser.open(app.url);
  await plain.goto("/auth/login");
  await press(plain, "Sign in with a passkey");
  expect(await plain.getByRole("alert").innerText()).toContain("Passkeys need JavaScript");
});
