import { node } from "doorward/node";
import { expect, test } from "vitest";
import { testApp } from "../../support/app.ts";
import { releases } from "../../upgrade/releases.ts";
import { PEPPER, reversingHasher } from "../../upgrade/site.ts";

test.each(releases)("every kind of hash that $name stored still opens with its password", async (release) => {
  const { auth } = await testApp({ runtime: node(), password: { pepper: PEPPER, hasher: reversingHasher } });
  const hashes = release.json("hashes.json");
  for (const { kind, password, hash } of hashes)
    expect(await auth.checkPassword(password, hash), kind).toBe(true);
  expect(await auth.checkPassword("another", hashes[0].hash)).toBe(false);
});
