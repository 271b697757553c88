import fc from "fast-check";

export const textOf = (pieces: readonly string[], maxLength = 10, minLength = 0) =>
  fc.array(fc.constantFrom(...pieces), { minLength, maxLength, size: "max" }).map((parts) => parts.join(""));

export const LETTERS = [..."abcxyz019"];
export const MARKS = [..."!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ "];
export const FOREIGN = [..."éëßİıΣςǅﬁКя中あ＠．／Ａ٣😀", "e\u0301"];
export const UNSEEN = [..."\t\n\r\x01\x7f\x85\xa0\xad\u200b\u200d\u2028\u202e\ufeff"];

/** Any text that UTF-8 can carry, without NUL. */
export const PIECES = [...LETTERS, ...MARKS, ...FOREIGN, ...UNSEEN, "%41", "%zz", "__proto__"];
export const anyText = textOf(PIECES, 16);

export type Edit = [at: number, removed: number, inserted: string];

export const edits = (pieces: readonly string[] = PIECES): fc.Arbitrary<Edit[]> =>
  fc.array(fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(2), fc.constantFrom("", ...pieces)), {
    minLength: 1,
    maxLength: 3,
  });

export function edited(text: string, changes: Edit[]) {
  const characters = [...text];
  for (const [at, removed, inserted] of changes)
    characters.splice(at % (characters.length + 1), removed, inserted);
  return characters.join("");
}

/** Valid text with a few characters changed, which gets much further into a parser than noise does. */
export const nearly = (valid: fc.Arbitrary<string>, pieces?: readonly string[]) =>
  fc.tuple(valid, edits(pieces)).map(([text, changes]) => edited(text, changes));
