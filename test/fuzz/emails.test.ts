import assert from "node:assert/strict";
import { domainToASCII } from "node:url";
import fc from "fast-check";
import { normaliseEmail } from "../../src/accounts/email.ts";
import { holds } from "./check.ts";
import { LETTERS, nearly, PIECES, textOf } from "./text.ts";

const atom = textOf([...LETTERS, ..."'+-_éëñя中"], 6, 1);
const local = fc.array(atom, { minLength: 1, maxLength: 3 }).map((atoms) => atoms.join("."));
const domain = fc
  .tuple(textOf([...LETTERS, ..."üéя"], 8, 1), fc.constantFrom("example", "co.uk", "рф"))
  .map((labels) => labels.join("."));
const address = fc.tuple(local, domain).map((parts) => parts.join("@"));

holds(
  "an address has one stored form, whatever its case, accents and surrounding space",
  { cases: 40_000 },
  fc.tuple(local, domain, fc.boolean(), fc.constantFrom("NFC", "NFD"), textOf([..." \t\n\xa0"], 2)),
  ([name, host, isUpper, form, space]) => {
    const typed = `${space}${name}@${host}${space}`.normalize(form);
    assert.equal(normaliseEmail(isUpper ? typed.toUpperCase() : typed), `${name}@${domainToASCII(host)}`);
  },
);

const anyCharacter = fc.integer({ min: 0x80, max: 0x1_ffff }).map((code) => String.fromCodePoint(code));

holds(
  "what is accepted is one mailbox, safe in a header, and unchanged by being read again",
  { cases: 100_000, reaches: ["accepted", "refused"] },
  fc.oneof(
    nearly(address, [...PIECES, "\0", "\ud800", "xn--", "..", "a".repeat(60)]),
    fc.tuple(anyCharacter, anyCharacter).map((pair) => `a${pair.join("")}@example.com`),
    anyCharacter.map((character) => `ada@a${character}b.example`),
  ),
  (typed, reach) => {
    const email = normaliseEmail(typed);
    reach(email === null ? "refused" : "accepted");
    if (email === null) return;
    assert.match(email, /^[^\s\p{C}@＠,;:<>()[\]"\\]+@[a-z\d-]+(\.[a-z\d-]+)+$/u);
    assert.ok(Buffer.byteLength(email) <= 254);
    assert.equal(normaliseEmail(email), email);
  },
);
