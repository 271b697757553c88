import type { AuditQuery } from "../store/records.ts";
import { type Cases, howMany, inParallel, same } from "./store-contract-checks.ts";
import { AWKWARD_TEXT, DAY_MS, NOW_MS } from "./store-contract-samples.ts";

const key = { subject: "ada", bucket: "" };
const rule = { maxAttempts: 2, lockMs: 10 * DAY_MS, maxLockMs: 30 * DAY_MS, forgetAfterMs: DAY_MS };
const unlocked = { allowed: true, lockedUntilMs: null };

export const counterCases: Cases = {
  async "parallel hits are each counted once, in a fixed window"(store) {
    const hits = await inParallel(20, () => store.countHit("key", 1000, NOW_MS));
    same(
      hits.map((hit) => hit.count).sort((a, b) => a - b),
      hits.map((_, n) => n + 1),
    );
    same(await store.countHit("key", 1000, NOW_MS + 999), { count: 21, resetAtMs: NOW_MS + 1000 });
    same(await store.countHit("Key", 1000, NOW_MS + 999), { count: 1, resetAtMs: NOW_MS + 1999 });
    same(await store.countHit("key", 1000, NOW_MS + 1000), { count: 1, resetAtMs: NOW_MS + 2000 });
  },

  async "of 50 parallel attempts, 5 are allowed"(store) {
    const answers = await inParallel(50, () =>
      store.reserveAttempt(key, { ...rule, maxAttempts: 5 }, NOW_MS),
    );
    same(howMany(answers.map((answer) => answer.allowed)), 5);
    same(howMany(answers.map((answer) => answer.lockedUntilMs === NOW_MS + rule.lockMs)), 46);
  },

  async "each lock is twice as long as the last, up to the longest"(store) {
    let nowMs = NOW_MS;
    for (const days of [10, 20, 30, 30]) {
      const lockedUntilMs = nowMs + days * DAY_MS;
      same(await store.reserveAttempt(key, rule, nowMs), unlocked);
      same(await store.reserveAttempt(key, rule, nowMs), { allowed: true, lockedUntilMs });
      same(await store.reserveAttempt(key, rule, lockedUntilMs - 1), { allowed: false, lockedUntilMs });
      nowMs = lockedUntilMs + rule.forgetAfterMs - 1;
    }
  },

  async "attempts are forgotten after a quiet spell"(store) {
    await store.reserveAttempt(key, rule, NOW_MS - DAY_MS);
    same(await store.reserveAttempt(key, rule, NOW_MS), unlocked);
    await store.reserveAttempt(key, rule, NOW_MS);
    const laterMs = NOW_MS + rule.lockMs + rule.forgetAfterMs;
    await store.reserveAttempt(key, rule, laterMs);
    same(await store.reserveAttempt(key, rule, laterMs), {
      allowed: true,
      lockedUntilMs: laterMs + rule.lockMs,
    });
  },

  async "a refund gives back one attempt and lifts its lock"(store) {
    await store.reserveAttempt(key, rule, NOW_MS);
    await inParallel(3, () => store.refundAttempt(key));
    same(await store.reserveAttempt(key, rule, NOW_MS), unlocked);
    await store.reserveAttempt(key, rule, NOW_MS);
    await store.refundAttempt(key);
    same(await store.reserveAttempt(key, rule, NOW_MS), {
      allowed: true,
      lockedUntilMs: NOW_MS + rule.lockMs,
    });
  },

  async "buckets are locked and cleared apart, or together"(store) {
    const once = { ...rule, maxAttempts: 1, lockMs: 100 };
    await store.reserveAttempt(key, once, NOW_MS + 5);
    await store.reserveAttempt({ ...key, bucket: "b" }, once, NOW_MS);
    await store.reserveAttempt({ ...key, subject: "bob" }, once, NOW_MS);
    same(
      [await store.lockedUntil("ada", NOW_MS), await store.lockedUntil("ada", NOW_MS + 105)],
      [NOW_MS + 105, null],
    );
    await store.clearAttempts("ada", "");
    same(await store.lockedUntil("ada", NOW_MS), NOW_MS + 100);
    await store.clearAttempts("ada");
    same(
      [await store.lockedUntil("ada", NOW_MS), await store.lockedUntil("bob", NOW_MS)],
      [null, NOW_MS + 100],
    );
  },

  async "attempts, hits and clean-up all at once never fail"(store) {
    const answers = await inParallel(90, async (n) => {
      if (n % 9 === 0) await store.deleteExpired(NOW_MS + 40 * DAY_MS);
      else if (n % 3 === 0) await store.clearAttempts("ada");
      else if (n % 3 === 1) await store.countHit(`key${n % 2}`, 1, NOW_MS);
      else await store.reserveAttempt({ subject: "ada", bucket: `${n % 4}` }, rule, NOW_MS);
      return true;
    });
    same(howMany(answers), 90);
  },
};

export const auditCases: Cases = {
  async "audit entries are filtered, paged, counted and pruned"(store) {
    const entries = [0, 1, 2, 3].map((n) => ({
      type: n === 1 ? "logout" : "login",
      outcome: n === 2 ? ("failure" as const) : ("success" as const),
      atMs: NOW_MS + (n * DAY_MS) / 2,
      actorId: n === 3 ? "admin" : null,
      userId: n < 2 ? "ada" : "bob",
      email: "ada@example.com",
      ipAddress: "::1",
      userAgent: AWKWARD_TEXT,
      detail: String(n),
    }));
    for (const entry of entries) await store.appendAudit(entry);
    const all = await store.listAudit({ limit: 9 });
    same(
      all.map(({ id: _, ...entry }) => entry),
      entries.toReversed(),
    );
    const list = async (query: Partial<AuditQuery>): Promise<string> =>
      (await store.listAudit({ limit: 9, ...query })).map((entry) => entry.detail).join("");
    same([await list({ type: "login", outcome: "success" }), await list({ actorId: "admin" })], ["30", "3"]);
    same([await list({ userId: "ada" }), await list({ beforeId: all[0]?.id, limit: 2 })], ["10", "21"]);
    same(await list({ fromMs: entries[1]?.atMs, toMs: entries[3]?.atMs }), "21");
    same(await store.countAuditByDay("login", NOW_MS), [
      { dayMs: NOW_MS, count: 1 },
      { dayMs: NOW_MS + DAY_MS, count: 2 },
    ]);
    await store.deleteAuditBefore(NOW_MS + DAY_MS);
    same(await list({}), "32");
  },
};
