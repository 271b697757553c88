import { dictionary } from "@zxcvbn-ts/language-common";
import fc from "fast-check";
import { expect, test } from "vitest";
import { describePolicy, passwordPolicies } from "../../src/passwords/policy.ts";
import { setUp } from "./setup.ts";

const { violations } = setUp();
const COMMON = expect.stringContaining("too common");

test("all violations come back at once", async () => {
  expect(await violations("dragon")).toEqual([
    "Use at least 8 characters.",
    "Include an uppercase letter.",
    "Include a number.",
    "Include a special character, such as ! or -.",
    COMMON,
  ]);
  expect(await violations("XKQ7!ZPW")).toEqual(["Include a lowercase letter."]);
});

test.each([
  "Password1!",
  "P@ssw0rd",
  "P@$$w0rd2024!",
  "!Qwerty123",
  "@dMin123!",
  "Summer2026!",
  "L3tm31n!!",
  "We1come#1",
  "Pässword1!",
  "Ｐassword1!",
  "Pass-word1",
  "Password123456789!",
  "PasswordPassword1!",
  "1Qaz2wsx!",
  "Abcdefgh1!",
  "Aaaaaaaa1!",
  " Password1 ",
])("the disguise %j is seen through", async (password) => {
  expect(await violations(password)).toEqual([COMMON]);
});

test.each([
  "SecurePassword123!",
  "Größe-über-Maß 7!",
  "hupvEw-fodne1-qabjyg",
  "Correct horse battery staple 9",
  "Ёлка-Зимой-77",
  "Password-7194-0386-5527",
])("%j passes the default policy", async (password) => {
  expect(await violations(password)).toEqual([]);
});

test("generated passwords pass the default policy, whatever their symbols", async () => {
  const printable = fc.integer({ min: 32, max: 126 }).map((code) => String.fromCharCode(code));
  const generated = fc
    .noBias(fc.string({ unit: printable, minLength: 12, maxLength: 128 }))
    .filter((text) => [/[a-z]/, /[A-Z]/, /\d/, /[^a-z\d]/i].every((pattern) => pattern.test(text)));
  await fc.assert(
    fc.asyncProperty(generated, async (password) => (await violations(password)).length === 0),
    { seed: 1, numRuns: 2000 },
  );
});

test("each of the 10,000 commonest passwords is refused", async () => {
  const missed = [];
  for (const password of dictionary["passwords-common"].slice(0, 10_000)) {
    if (!(await violations(password)).join().includes("too common")) missed.push(password);
  }
  expect(missed).toEqual([]);
});

test("length counts code points after composing accents", async () => {
  const weak = setUp({ policy: passwordPolicies.weak });
  expect(await weak.violations("🔑".repeat(5))).toEqual(["Use at least 6 characters."]);
  expect(await weak.violations("🔑".repeat(128))).toEqual([]);
  expect(await weak.violations("e\u0301".repeat(128))).toEqual([]);
  expect(await weak.violations("x".repeat(129))).toEqual(["Use at most 128 characters."]);
  expect(await weak.violations("\u0301\u0323".repeat(30_000))).toEqual(["Use at most 128 characters."]);
});

test("an accent is not a special character, and specialChars narrows the rest", async () => {
  expect(await violations("Xq\u0301kz7wpl")).toEqual([expect.stringContaining("special")]);
  const narrow = setUp({ policy: { ...passwordPolicies.default, specialChars: "^]" } });
  expect(await narrow.violations("Xqkz7wpl!")).toEqual(["Include one of these special characters: ^]"]);
  expect(await narrow.violations("Xqkz7wpl]")).toEqual([]);
});

test("the nist policy asks only for length and rarity", async () => {
  const nist = setUp({ policy: passwordPolicies.nist });
  expect(await nist.violations("plain lower case words")).toEqual([]);
  expect(await nist.violations("passwordpassword")).toEqual([COMMON]);
  expect(await nist.violations("1234567890123456")).toEqual([COMMON]);
  expect(describePolicy(passwordPolicies.nist)).toEqual([
    "Use at least 15 characters.",
    "Avoid common passwords.",
  ]);
});
