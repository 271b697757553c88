import type { Keyring } from "../crypto/keyring.ts";
import { newStamp } from "../crypto/tokens.ts";
import type { Account } from "./account.ts";

/** A browser keeps a mark for each of the last few accounts that it signed in to: `nonce.signature~…`. */
const MAX_MARKS = 5;

// With the stamp in it, someone who once knew the password cannot stock up on attempt counters for later.
const signedText = (nonce: string, account: Account): string =>
  JSON.stringify([nonce, account.provider, account.id, account.stamp]);

const marksIn = (marks: string | undefined): string[] =>
  (marks ?? "").split("~", MAX_MARKS).filter((mark) => /^[\da-f]{24}\.[\w-]{43}$/.test(mark));

function findMark(keys: Keyring, marks: string | undefined, account: Account): string | undefined {
  return marksIn(marks).find((mark) =>
    keys.verify("device", signedText(mark.slice(0, 24), account), mark.slice(25)),
  );
}

/** The attempt counter that this browser's guesses go to: its own if it has signed in here before. */
export function deviceBucket(keys: Keyring, marks: string | undefined, account: Account | null): string {
  const mark = account && findMark(keys, marks, account);
  return mark ? `device:${mark.slice(0, 24)}` : "strangers";
}

export function markDevice(keys: Keyring, marks: string | undefined, account: Account): string {
  const known = findMark(keys, marks, account);
  const nonce = known?.slice(0, 24) ?? newStamp();
  const mark = `${nonce}.${keys.sign("device", signedText(nonce, account))[0]}`;
  return [mark, ...marksIn(marks).filter((other) => other !== known)].slice(0, MAX_MARKS).join("~");
}
