import assert from "node:assert/strict";
import { pbkdf2Sync, scryptSync } from "node:crypto";
import fc from "fast-check";
import { importHash } from "../../src/passwords/import.ts";
import { fixtures, setUp } from "../passwords/setup.ts";
import { holds, holdsWith } from "./check.ts";
import { anyText, edited, edits, LETTERS, nearly, textOf } from "./text.ts";

const IN_HASHES = [..."$$:,=019AZaz./+-e \né", "99999"];
const SALT = "c2FsdHNhbHRzYWx0";
const KEY = Buffer.alloc(32, 7);

holds(
  "a damaged hash is imported as it stands or refused without being quoted",
  { cases: 60_000, reaches: ["true", "false"] },
  nearly(fc.constantFrom(...fixtures.map(({ hash }) => hash)), IN_HASHES),
  (hash, reach) => {
    const result = importHash(hash, "auto");
    if (result.ok) assert.equal(result.hash, hash);
    else assert.match(result.cause, /^The password hash[a-z\d ,']+\.$/);
    reach(String(result.ok));
  },
);

const power = (most: number) => fc.nat(most).map((exponent) => 2 ** exponent);
const costed = fc.oneof(
  fc.nat(99).map((cost) => ({
    hash: `$2b$${String(cost).padStart(2, "0")}$${"a".repeat(53)}`,
    isUsual: cost >= 4 && cost <= 14,
    isRuinous: cost > 16,
  })),
  fc.tuple(power(40), power(10), power(8)).map(([m, t, p]) => ({
    hash: `$argon2id$v=19$m=${m},t=${t},p=${p}$${SALT}$${KEY.toString("base64")}`,
    isUsual: m >= 1024 && m <= 65_536 && t <= 8 && p <= 8,
    isRuinous: m > 2 ** 18 || m * t > 2 ** 22,
  })),
  fc.tuple(power(40), power(8), power(8)).map(([N, r, p]) => ({
    hash: `scrypt:${N}:${r}:${p}$${SALT}$${KEY.toString("hex")}`,
    isUsual: N >= 1024 && N <= 2 ** 17 && r === 8 && p <= 2,
    isRuinous: 128 * N * r > 2 ** 28 || N * r * p > 2 ** 24,
  })),
  power(60).map((rounds) => ({
    hash: `pbkdf2_sha256$${rounds}$${SALT}$${KEY.toString("base64")}`,
    isUsual: rounds <= 2 ** 21,
    isRuinous: rounds > 10_000_000,
  })),
);

holds(
  "usual costs are accepted, and none that would take hours or over 256 MiB",
  { cases: 20_000, reaches: ["usual", "ruinous"] },
  costed,
  ({ hash, isUsual, isRuinous }, reach) => {
    if (!isUsual && !isRuinous) return;
    assert.equal(importHash(hash, "auto").ok, isUsual);
    reach(isUsual ? "usual" : "ruinous");
  },
);

const MAKERS: ((password: string, salt: string) => string)[] = [
  (password, salt) =>
    `pbkdf2_sha256$3$${salt}$${pbkdf2Sync(password, salt, 3, 32, "sha256").toString("base64")}`,
  (password, salt) =>
    `pbkdf2:sha512:2$${salt}$${pbkdf2Sync(password, salt, 2, 64, "sha512").toString("hex")}`,
  (password, salt) => `scrypt:4:8:1$${salt}$${scryptSync(password, salt, 64, { N: 4 }).toString("hex")}`,
  (password, salt) => `scrypt$4$${salt}$8$1$${scryptSync(password, salt, 64, { N: 4 }).toString("base64")}`,
];

holdsWith(
  "a hash made by Node fits its password, and no other fits it even when it is damaged",
  { cases: 1500, quickCases: 40 },
  fc.tuple(anyText, textOf(LETTERS, 12, 1), fc.nat(MAKERS.length - 1), edits([..."$:,=1Aaz./+- \né"])),
  () => {
    const passwords = setUp({}, null);
    return async ([text, salt, maker, changes]) => {
      const password = `p${text}`;
      const hash = MAKERS[maker]!(password, salt);
      assert.equal((await passwords.verify(password, hash)).matches, true);
      for (const stored of [hash, edited(hash, changes)])
        assert.equal((await passwords.verify(`${password}x`, stored)).matches, false);
    };
  },
);
