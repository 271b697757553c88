import { hash } from "node:crypto";
import type { UserWithPassword } from "doorward";

const BATCH_SIZE = 1000;

function inventedUser(index: number): UserWithPassword {
  const digits = hash("sha256", String(index));
  return {
    id: digits.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5"),
    email: `${digits.slice(32, 40)}.${index}@example.com`,
    emailVerifiedAtMs: null,
    name: `User ${index}`,
    profilePicture: null,
    disabledAtMs: null,
    createdAtMs: Date.UTC(2020, 0) + index * 60_000,
    lastLoginAtMs: null,
    stamp: digits.slice(40),
    grants: [],
    passwordHash: `$2b$12$${digits.slice(0, 53)}`,
    passwordHistory: [],
  };
}

/** The same users at every run, oldest first, with ids and addresses in no order: the hard case for an index. */
export function* inventedUsers(count: number): Generator<UserWithPassword[]> {
  for (let start = 0; start < count; start += BATCH_SIZE) {
    yield Array.from({ length: Math.min(BATCH_SIZE, count - start) }, (_, index) =>
      inventedUser(start + index),
    );
  }
}
