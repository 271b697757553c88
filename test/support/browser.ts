import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { AuthOptions } from "doorward";
import { serve } from "doorward/node";
import { settled } from "doorward/testing";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { axe, type Browser, type BrowserContextOptions, chromium, type Page } from "../browser/tools.ts";
import { EMAIL, PASSWORD, type TestApp, testApp } from "./app.ts";

export type { Page };

function chromiumPath() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
  const path = process.env.CHROMIUM_PATH ?? onPath.find((each) => existsSync(each));
  if (!path) throw new Error("Chromium was not found. Install it, or set CHROMIUM_PATH.");
  return path;
}

/** `testApp` on a loopback port. Its host is `localhost`, since WebAuthn refuses an IP address. */
export async function servedApp(
  options: Partial<AuthOptions> | ((url: string) => Partial<AuthOptions>) = {},
) {
  let app: TestApp;
  const server = serve(
    async (request) => {
      const response = await app.fetch(request, "203.0.113.7");
      await settled(app.auth);
      return response;
    },
    { port: 0, handleSignals: false, shutdownTimeoutMs: 0 },
  );
  const url = (await server.ready).replace("127.0.0.1", "localhost");
  onTestFinished(() => server.close());
  app = await testApp({ ...(typeof options === "function" ? options(url) : options), baseUrl: url });
  return Object.assign(app, { url });
}

/** Call at the top of a test file: one Chromium for all its tests. */
export function useBrowser() {
  let browser: Browser;
  let auditor: Page | undefined;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: chromiumPath() });
  });
  afterAll(() => browser?.close());

  /** Axe needs scripts, so it runs on a copy of the page as it stands, with its stylesheets, in a tab that has them. */
  async function copyOf(page: Page) {
    if (!auditor) {
      auditor = await browser.newPage();
      await auditor.route("**/*", (route) => route.abort());
      await auditor.evaluate(axe.source);
    }
    let html = (await page.content()).replace(/<script\b.*?<\/script>/gs, "");
    for (const [link, href] of html.matchAll(/<link rel="stylesheet" href="([^"]+)">/g)) {
      const css = await (await fetch(new URL(href!, page.url()))).text();
      html = html.replace(link, () => `<style>${css}</style>`);
    }
    await auditor.setViewportSize(page.viewportSize()!);
    await auditor.setContent(html);
    return auditor;
  }

  return {
    /** A new visitor, with JavaScript off unless asked for. The test fails if the content security policy is broken. */
    async open(baseURL: string, options: BrowserContextOptions = {}) {
      const context = await browser.newContext({ baseURL, javaScriptEnabled: false, ...options });
      context.setDefaultTimeout(20_000);
      const blocked: string[] = [];
      context.on("console", (message) => {
        if (message.text().includes("Content Security Policy")) blocked.push(message.text());
      });
      onTestFinished(async () => {
        await context.close();
        expect(blocked).toEqual([]);
      });
      return context.newPage();
    },

    /** Fails on any axe-core violation in the light scheme, or of contrast in the dark one. */
    async expectAccessible(page: Page) {
      await page.waitForLoadState();
      const copy = await copyOf(page);
      const schemes = [
        ["light", "{}"],
        // The schemes differ in their colours only.
        ["dark", '{ runOnly: ["color-contrast", "link-in-text-block"] }'],
      ] as const;
      for (const [colorScheme, rules] of schemes) {
        await copy.emulateMedia({ colorScheme });
        const violations = await copy.evaluate(`
          axe.run(document, { ...${rules}, resultTypes: ["violations"] }).then(({ violations }) =>
            violations.flatMap(({ id, nodes }) => nodes.map((node) => [id, node.html, node.failureSummary])))`);
        expect(violations, `${page.url()} (${colorScheme})`).toEqual([]);
      }
    },
  };
}

/** Clicks a button and waits for the page that it leads to. */
export async function press(page: Page, name: string) {
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name, exact: true }).click()]);
}

/** Fills in the sign-in page that is open, and sends it. */
export async function signInWithPassword(page: Page, email = EMAIL, password = PASSWORD) {
  await page.fill("#login-email", email);
  await page.fill("#login-password", password);
  await press(page, "Sign in");
}
