import type { Visitor } from "./visitors.ts";

// Sessions that are written straight to the database, and can be found again from their number alone.

export const SESSIONS_PER_USER = 4;

/** Its hash is what is looked up, so neighbours are far apart in the index. */
export function storedToken(index: number): string {
  return String(index).padStart(43, "t");
}

export function storedEmail(userIndex: number): string {
  return `visitor.${userIndex}@example.com`;
}

/** Spreads a user's sessions over the table. */
export function ownerOf(index: number): number {
  return Math.floor(index / 4000) * 1000 + (index % 1000);
}

export function storedVisitor(index: number): Visitor {
  return { email: storedEmail(ownerOf(index)), cookie: `doorward_session=${storedToken(index)}` };
}
