import { deepEqual } from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { dictionary } from "@zxcvbn-ts/language-common";
import { isObvious } from "../src/passwords/common.ts";
import {
  ALL_SHARES,
  Forecast,
  LEAST_STATE,
  type PackedWords,
  unpackWords,
} from "../src/passwords/packed-words.ts";

/** The inverse of `unpackWords`. */
function packWords(words: string[]): PackedWords {
  const text = words.join("");
  const uses = (character: string): number => text.split(character).length;
  // The commonest first, since the decoder searches in this order.
  const alphabet = ` ${[...new Set(text)].sort((a, b) => uses(b) - uses(a)).join("")}`;
  const forecast = new Forecast(alphabet.length);
  const spans: { start: number; share: number }[] = [];

  function write(symbol: number): void {
    let start = 0;
    for (let lower = 0; lower < symbol; lower++) start += forecast.shareOf(lower);
    spans.push({ start, share: forecast.shareOf(symbol) });
    forecast.learn(symbol);
  }

  let previous = "";
  for (const word of words) {
    let length = 0;
    while (length < previous.length && word[length] === previous[length]) length++;
    forecast.expectLength(previous);
    write(length);
    for (; length <= word.length; length++) {
      const symbol = length < word.length ? alphabet.lastIndexOf(word.charAt(length)) : 0;
      forecast.expectCharacter(word.slice(0, length), previous);
      write(symbol);
    }
    previous = word;
  }

  // rANS is a stack: what is to be read first is coded last.
  const bytes: number[] = [];
  let state = LEAST_STATE;
  function emitDownTo(limit: number): void {
    for (; state >= limit; state = Math.floor(state / 256)) bytes.push(state % 256);
  }
  for (const { start, share } of spans.reverse()) {
    emitDownTo((LEAST_STATE / ALL_SHARES) * 256 * share);
    state = Math.floor(state / share) * ALL_SHARES + start + (state % share);
  }
  emitDownTo(1);
  return { count: words.length, alphabet, base64: Buffer.from(bytes.reverse()).toString("base64url") };
}

// The nist policy, with its minimum of 15, would get almost nothing from the top of the list alone.
const chosen = dictionary["passwords-common"].filter(
  (password, rank) => rank < 10_000 || password.length >= 15,
);
const kept = new Set<string>();
for (const password of chosen.toSorted((a, b) => a.length - b.length)) {
  if (!isObvious(password, kept)) kept.add(password);
}
const packed = packWords([...kept].sort());
deepEqual(unpackWords(packed), kept);

writeFileSync(
  new URL("../src/passwords/common-list.ts", import.meta.url),
  `// Made by \`npm run common-passwords\` from Mark Burnett's corpus, as ranked by zxcvbn-ts. See NOTICE.md.

import type { PackedWords } from "./packed-words.ts";

/** ${chosen.length} passwords, less the dates, runs and repetitions that \`isObvious\` knows without being told. */
export const COMMON_PASSWORDS: PackedWords = {
  count: ${packed.count},
  alphabet: ${JSON.stringify(packed.alphabet)},
  base64:
    "${packed.base64}",
};
`,
);
