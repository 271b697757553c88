import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadEnv } from "doorward/env-file";
import { expect, test } from "vitest";
import { scratchFolder } from "../sessions/app.ts";

function load(content: string | Buffer, env = {}) {
  const path = join(scratchFolder(), ".env");
  writeFileSync(path, content);
  return loadEnv(path, env);
}

const SAMPLE = `# Settings

SESSION_DRIVER=cookie          # Options: cookie, file, redis
export CRYPTO_KEY = ab#c$d=
MAIL_FROM="Café #1 \\"Z\\" <a@example.com>" # it's quoted
PATH_AS_TYPED='C:\\new'
EMPTY= # nothing
LINES="one
two\\nthree"
  LAST=o'brien`;
const VALUES = {
  SESSION_DRIVER: "cookie",
  CRYPTO_KEY: "ab#c$d=",
  MAIL_FROM: 'Café #1 "Z" <a@example.com>',
  PATH_AS_TYPED: "C:\\new",
  EMPTY: "",
  LINES: "one\ntwo\nthree",
  LAST: "o'brien",
};

test.each([
  ["UTF-8", SAMPLE],
  ["a byte-order mark and CRLF", `\uFEFF${SAMPLE.replaceAll("\n", "\r\n")}\r\n`],
  ["CR", SAMPLE.replaceAll("\n", "\r")],
  ["UTF-16", Buffer.from(`\uFEFF${SAMPLE}`, "utf16le")],
  ["UTF-16 with no mark", Buffer.from(SAMPLE, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${SAMPLE}`, "utf16le").swap16()],
])("a file with %s gives the same values", (_, content) => expect(load(content)).toEqual(VALUES));

test("the real environment wins, and is left as it is", () => {
  const env = Object.freeze({ A: "real", B: "", C: undefined });
  expect(load("A=1\nB=2\nC=3", env)).toEqual({ A: "real", B: "", C: "3" });
});

test.each([
  ["A=1\nhunter2\nB=2", /line 2: write NAME=value/],
  ['A=1\n\nKEY="hunter2\nB=2', /line 3: .*KEY between two straight quotes/],
  ["KEY=“hunter2”", /line 1: .*straight quotes/],
  [Buffer.from("# café\nKEY=hunter2é", "latin1"), /line 2: .*Save the file as UTF-8/],
  ["#".repeat(300_000), /at most 256 KiB/],
])("a file that could be misread is refused, without its values (%#)", (content, remedy) => {
  expect(() => load(content)).toThrow(remedy);
  expect(() => load(content)).not.toThrow(/hunter2/);
});

test("a file that is named must exist", () => {
  expect(() => loadEnv(join(scratchFolder(), "missing.env"))).toThrow(/missing\.env: .*ENOENT/);
});
