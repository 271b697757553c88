import { createHash, createHmac, hkdfSync } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fromBase64, fromBase64Url, toBase64Url } from "../../src/crypto/base64url.ts";
import { equalInConstantTime } from "../../src/crypto/compare.ts";
import { createKeyring } from "../../src/crypto/keyring.ts";
import { openText, sealText } from "../../src/crypto/sealed.ts";
import { hashToken, isToken, newToken } from "../../src/crypto/tokens.ts";

const [OLD, NEW] = [new Uint8Array(32).fill(1), new Uint8Array(32).fill(2)];
const keys = createKeyring([OLD]);
const seeded = { seed: 1, numRuns: 100 };

test("base64url agrees with Node's, and the strict reader takes only one spelling", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const text = toBase64Url(bytes);
      expect(text).toBe(Buffer.from(bytes).toString("base64url"));
      expect([fromBase64Url(text), fromBase64(Buffer.from(bytes).toString("base64"))]).toEqual([
        bytes,
        bytes,
      ]);
    }),
    seeded,
  );
  for (const text of ["AB", "AA==", "A", "AA A", "+A", "Aé"]) expect(fromBase64Url(text), text).toBeNull();
  expect(fromBase64("!")).toBeNull();
});

test("a token is 32 random bytes, and is stored as its SHA-256", () => {
  const token = newToken();
  expect([Buffer.from(token, "base64url").length, token === newToken()]).toEqual([32, false]);
  expect([token, `${token}\n`, token.slice(1)].map(isToken)).toEqual([true, false, false]);
  expect(hashToken(token)).toBe(createHash("sha256").update(token).digest("hex"));
});

test("only equal texts compare equal", () => {
  const others = ["abc", "xbc", "abx", "ab", "abc\0", ""];
  expect(others.filter((other) => equalInConstantTime("abc", other))).toEqual(["abc"]);
});

test("a signature is an HMAC under a key that HKDF derives for its purpose", () => {
  const key = Buffer.from(hkdfSync("sha256", OLD, "", "doorward/sign/a", 32));
  const signature = createHmac("sha256", key).update("text").digest("base64url");
  expect(keys.sign("a", "text")).toEqual([signature]);
  expect([
    keys.verify("a", "text", signature),
    keys.verify("b", "text", signature),
    keys.verify("a", "text", ""),
  ]).toEqual([true, false, false]);
});

test("any text is sealed differently each time, and opens as it was", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (text) => {
      const sealed = sealText(keys, "a", `\ufeff${text}`);
      expect([openText(keys, "a", sealed), sealed === sealText(keys, "a", `\ufeff${text}`)]).toEqual([
        `\ufeff${text}`,
        false,
      ]);
    }),
    seeded,
  );
});

test("a sealed value does not open when altered, cut, or used for another purpose or owner", () => {
  const sealed = sealText(keys, "a", "text", "ada");
  expect([
    openText(keys, "a", sealed, "ada"),
    openText(keys, "b", sealed, "ada"),
    openText(keys, "a", sealed, "bob"),
  ]).toEqual(["text", null, null]);
  for (let at = 0; at < sealed.length; at++) {
    const altered = sealed.slice(0, at) + (sealed[at] === "A" ? "B" : "A") + sealed.slice(at + 1);
    expect([openText(keys, "a", altered, "ada"), openText(keys, "a", sealed.slice(0, at), "ada")]).toEqual([
      null,
      null,
    ]);
  }
});

test("during rotation the old secret still opens and verifies, and only the new one is written with", () => {
  const [both, after] = [createKeyring([NEW, OLD]), createKeyring([NEW])];
  const [sealed, [signature]] = [sealText(keys, "a", "text"), keys.sign("a", "text")];
  expect([openText(both, "a", sealed), both.verify("a", "text", signature)]).toEqual(["text", true]);
  expect([openText(after, "a", sealed), after.verify("a", "text", signature)]).toEqual([null, false]);
  expect([openText(after, "a", sealText(both, "a", "text")), both.sign("a", "text")[0]]).toEqual([
    "text",
    ...after.sign("a", "text"),
  ]);
});
