import { writeFileSync } from "node:fs";
import { dictionary } from "@zxcvbn-ts/language-common";

const ranked = dictionary["passwords-common"];
// The nist policy, with its minimum of 15, would get almost nothing from the top of the list alone.
const chosen = ranked.filter((password, rank) => rank < 10_000 || password.length >= 15).sort();

let previous = "";
let encoded = "";
for (const password of chosen) {
  if (/[A-Z]/.test(password)) throw new Error("Capitals mark the start of an entry, so none may hold one.");
  let shared = 0;
  while (shared < 25 && shared < previous.length && password[shared] === previous[shared]) shared++;
  encoded += String.fromCharCode(65 + shared) + password.slice(shared);
  previous = password;
}

writeFileSync(
  new URL("../src/passwords/common-list.ts", import.meta.url),
  `// Made by \`npm run common-passwords\` from Mark Burnett's corpus, as ranked by zxcvbn-ts. See NOTICE.md.

/** ${chosen.length} sorted entries. Each begins with a capital that counts the characters shared with the one before (A is 0). */
export const COMMON_PASSWORDS: string =
  ${JSON.stringify(encoded)};
`,
);
