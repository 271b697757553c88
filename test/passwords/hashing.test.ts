import { createHash } from "node:crypto";
import { inspect } from "node:util";
import { compareSync, hashSync } from "bcryptjs";
import { describe, expect, test } from "vitest";
import type { HashEngine } from "../../src/passwords/engine.ts";
import { CURRENT, OUTDATED, PASSWORD, setUp, threaded, WRONG } from "./setup.ts";

const sha256 = (text: string) => createHash("sha256").update(text).digest("hex");
const [PEPPER, NEW_PEPPER] = ["a".repeat(32), "b".repeat(32)];

test("the default hash is tagged bcrypt over the hex SHA-256 of the NFC password", async () => {
  const hash = await setUp().hash("Cafe\u0301");
  expect(hash).toMatch(/^\$dw1\$2b\$04\$.{53}$/);
  expect(compareSync(sha256("Caf\u00e9"), hash.slice(4))).toBe(true);
});

test.each(["bcrypt", "argon2id", "scrypt"] as const)(
  "%s neither cuts nor trims a password",
  async (hasher) => {
    const { hash, verify } = setUp({ hasher });
    const long = `${"é".repeat(100)}\0a`;
    const stored = await hash(long);
    const tries = [long.normalize("NFD"), `${long.slice(0, -1)}b`, `${long} `];
    expect(await Promise.all(tries.map((each) => verify(each, stored)))).toEqual([CURRENT, WRONG, WRONG]);
    expect(await hash(long)).not.toBe(stored);
  },
);

test("a hash made with no runtime verifies on threads, and the reverse", async () => {
  const [plain, fast] = [setUp({}, null), setUp()];
  expect(await fast.verify(PASSWORD, await plain.hash(PASSWORD))).toEqual(CURRENT);
  expect(await plain.verify(PASSWORD, await fast.hash(PASSWORD))).toEqual(CURRENT);
});

test("a change of cost or algorithm makes a hash outdated", async () => {
  const stored = await setUp().hash(PASSWORD);
  expect(await setUp({ bcryptCost: 5 }).verify(PASSWORD, stored)).toEqual(OUTDATED);
  expect(await setUp({ hasher: "argon2id" }).verify(PASSWORD, stored)).toEqual(OUTDATED);
  expect(await setUp({ bcryptCost: 5 }).verify("wrong", stored)).toEqual(WRONG);
});

test("a password's digest does not stand in for it", async () => {
  const { hash, verify } = setUp();
  expect(await verify(sha256(PASSWORD), await hash(PASSWORD))).toEqual(WRONG);
});

test("an oversized password is refused, not cut", async () => {
  const { hash, verify } = setUp();
  await expect(hash("x".repeat(5000))).rejects.toMatchObject({ code: "weak_password" });
  expect(await verify("x".repeat(5000), await hash("oversized"))).toEqual(WRONG);
});

test("a failure costs the same work for a known, unknown, unreadable or cheaper hash", async () => {
  const stored = [
    null,
    "gibberish",
    `$2b$31$${"a".repeat(53)}`,
    await setUp({ bcryptCost: 6 }).hash(PASSWORD),
    await setUp().hash(PASSWORD),
    hashSync(PASSWORD, 4),
  ];
  for (const hash of stored) {
    let rounds = 0;
    const metered: HashEngine = {
      ...threaded,
      bcryptHash(input, cost) {
        rounds += 2 ** cost;
        return threaded.bcryptHash(input, cost);
      },
      bcryptVerify(input, text) {
        rounds += 2 ** Number(text.slice(4, 6));
        return threaded.bcryptVerify(input, text);
      },
    };
    expect(await setUp({ bcryptCost: 6 }, metered).verify("wrong", hash)).toEqual(WRONG);
    expect(rounds, String(hash)).toBe(64);
  }
});

describe("a pepper", () => {
  test("is needed to verify, and its loss is reported", async () => {
    const stored = await setUp({ pepper: [PEPPER] }).hash(PASSWORD);
    expect(await setUp({ pepper: [PEPPER] }).verify(PASSWORD, stored)).toEqual(CURRENT);
    expect(await setUp().verify(PASSWORD, stored.replace(/-\w{8}/, ""))).toEqual(WRONG);
    const other = setUp({ pepper: [NEW_PEPPER] });
    expect(await other.verify(PASSWORD, stored)).toEqual(WRONG);
    expect(String(other.reports)).toContain("pepper that is no longer set");
  });

  test("can be added and rotated", async () => {
    const { verify } = setUp({ pepper: [NEW_PEPPER, PEPPER] });
    expect(await verify(PASSWORD, await setUp().hash(PASSWORD))).toEqual(OUTDATED);
    expect(await verify(PASSWORD, await setUp({ pepper: [PEPPER] }).hash(PASSWORD))).toEqual(OUTDATED);
    expect(await verify(PASSWORD, await setUp({ pepper: [NEW_PEPPER] }).hash(PASSWORD))).toEqual(CURRENT);
  });

  test("that is short stops start-up", () => {
    expect(() => setUp({ pepper: ["short"] })).toThrow(/pepper: use 32 or more/);
  });
});

describe("a custom hasher", () => {
  const hasher = { hash: sha256, verify: (password: string, hash: string) => sha256(password) === hash };

  test("has its hashes stored as they are, and accents still compose", async () => {
    const { hash, verify } = setUp({ hasher });
    expect(await hash("e\u0301")).toBe(sha256("\u00e9"));
    expect(await verify("e\u0301", sha256("\u00e9"))).toEqual(CURRENT);
    expect(await verify("e\u0301", sha256("e\u0301"))).toEqual(OUTDATED);
    expect(await verify("e", sha256("\u00e9"))).toEqual(WRONG);
  });

  test("leaves built-in and imported hashes working, as outdated", async () => {
    const { verify } = setUp({ hasher });
    expect(await verify(PASSWORD, await setUp().hash(PASSWORD))).toEqual(OUTDATED);
    expect(await verify(PASSWORD, hashSync(PASSWORD, 4))).toEqual(OUTDATED);
  });

  test("that writes bcrypt has the last word on bcrypt hashes", async () => {
    const { hash, verify } = setUp({
      hasher: {
        hash: (password) => hashSync(sha256(password), 4),
        verify: (password, stored) => compareSync(sha256(password), stored),
      },
    });
    const stored = await hash(PASSWORD);
    expect(await verify(PASSWORD, stored)).toEqual(CURRENT);
    expect(await verify(sha256(PASSWORD), stored)).toEqual(WRONG);
  });

  test("takes a pepper too", async () => {
    const { hash, verify } = setUp({ hasher, pepper: [PEPPER] });
    const stored = await hash(PASSWORD);
    expect(stored).not.toContain(sha256(PASSWORD));
    expect(await verify(PASSWORD, stored)).toEqual(CURRENT);
    expect(await verify("wrong", stored)).toEqual(WRONG);
    expect(await verify(PASSWORD, sha256(PASSWORD))).toEqual(OUTDATED);
  });

  test("is called once for an unknown user, as for a known one", async () => {
    let calls = 0;
    const counting = { hash: () => String(++calls), verify: () => ++calls < 0 };
    await setUp({ hasher: counting }).verify(PASSWORD, null);
    expect(calls).toBe(1);
    await setUp({ hasher: counting }).verify(PASSWORD, "stored");
    expect(calls).toBe(2);
  });

  test("lets nobody in with an answer that is merely truthy", async () => {
    const sloppy = { hash: sha256, verify: () => ({ valid: false }) as never };
    expect(await setUp({ hasher: sloppy }).verify(PASSWORD, "stored")).toEqual(WRONG);
  });

  test("cannot leak the password through an error", async () => {
    const fail = (password: string) => {
      throw Object.assign(new TypeError(`bad ${password}`), { password });
    };
    const { hash, verify, reports } = setUp({ hasher: { hash: fail, verify: fail } });
    const thrown = await hash(PASSWORD).catch((error) => error);
    expect(await verify(PASSWORD, "stored")).toEqual(WRONG);
    expect(await verify(PASSWORD, null)).toEqual(WRONG);
    expect(reports).toHaveLength(2);
    expect(thrown.message).toContain("TypeError");
    expect(inspect([thrown, reports], { depth: 9 })).not.toContain(PASSWORD);
  });
});
