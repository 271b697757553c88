import { expect, test } from "vitest";
import { PNG, useExampleApp } from "../../examples/running-app.ts";
import { type Page, press, signInWithPassword, useBrowser } from "../../support/browser.ts";

const start = useExampleApp();
const browser = useBrowser();

async function upload(page: Page, buffer: Buffer) {
  await page.setInputFiles("#avatar", { name: "me.png", mimeType: "image/png", buffer });
  await press(page, "Upload");
}

test("a writer signs in, writes, edits and deletes a post, uploads an avatar, and is refused another's post", async () => {
  const app = await start("node");
  const [ada, bob] = [await app.newUser("Ada"), await app.newUser("Bob")];
  const theirs = (await bob.post("/api/v1/posts", { title: "By Bob", body: "Mine." })).body.id;
  const page = await browser.open(app.url);
  const shown = () => page.innerText("main");

  await page.goto("/posts/create");
  await signInWithPassword(page, ada.email);
  await page.fill("#body", "Hello from <Chromium>.");
  await press(page, "Publish");
  expect(await shown()).toContain("Give the post a title.");
  expect(await page.inputValue("#body")).toBe("Hello from <Chromium>.");
  await browser.expectAccessible(page);
  await page.fill("#title", "First");
  await press(page, "Publish");
  expect(await shown()).toMatch(/Your post is published.*First.*Ada.*Hello from <Chromium>/s);
  const mine = page.url();

  await page.getByRole("link", { name: "Edit" }).click();
  await page.fill("#title", "Second thoughts");
  await press(page, "Save");
  expect(await shown()).toMatch(/Your changes are saved.*Second thoughts/s);

  await page.goto("/dashboard");
  await upload(page, Buffer.alloc(5_000_000));
  expect(await shown()).toContain("The file may have at most 1024 KiB.");
  await upload(page, Buffer.from(PNG));
  expect(await shown()).toContain("Your picture is saved.");
  expect(await page.locator(".profile img").evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(
    1,
  );
  await browser.expectAccessible(page);

  await page.goto(`/posts/${theirs}`);
  expect(await shown()).not.toMatch(/Edit|Delete/);
  expect((await page.goto(`/posts/${theirs}/edit`))!.status()).toBe(403);
  expect(await shown()).toContain("You are not allowed to do that.");

  await page.goto(mine);
  await press(page, "Delete");
  expect(await shown()).toMatch(/Your post is deleted.*By Bob/s);
  expect((await page.goto(mine))!.status()).toBe(404);

  await page.goto("/dashboard");
  await press(page, "Sign out");
  await page.goto("/dashboard");
  expect(page.url()).toContain("/auth/login");
});
