import { existsSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { readTimeMs } from "../../src/cli/import/times.ts";
import { fixture, HASH, testShell } from "./shell.ts";

const sample = (extension: string) => readFileSync(fixture(`import/users.${extension}`), "utf8");
const [csv, json, jsonl] = [sample("csv"), sample("json"), sample("jsonl")];
const separated = (delimiter: string) => stringify(parse(csv), { delimiter });
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const windows1252 = (text: string) => Buffer.from(text.replace("Š", "\x8a").replace("’", "\x92"), "latin1");
const withDates = (...dates: string[]) => csv.replace(/\d{4}-\S+Z/g, () => dates.shift()!);

const EXPECTED = [
  ["104", "a+b@example.net", null, false, "2021-07-04T23:59:00.000Z"],
  ["101", "ada@example.com", "Ada Lovelace", true, "2024-03-31T14:30:00.000Z"],
  ["103", "o'brien@example.org", 'Seán "Jack" O’Brien', true, "2022-11-25T00:00:00.000Z"],
  ["102", "zoë@xn--bcher-kva.example", "Zoë Šimek, Jr.", false, "2023-01-02T08:05:09.000Z"],
].map(([id, email, name, email_verified, created_at]) => ({
  ...{ id, email, name, email_verified, created_at },
  password_hash: JSON.parse(json).find((user: { id: string }) => user.id === id).password_hash,
}));

test.each(
  Object.entries({
    CSV: csv,
    JSON: json,
    "JSON Lines": jsonl,
    "a byte-order mark and CRLF": `\ufeff${csv.replaceAll("\n", "\r\n")}`,
    "UTF-16 with tabs": utf16(`\ufeff${separated("\t")}`),
    "big-endian UTF-16 without a mark": utf16(json).swap16(),
    "Windows-1252 with semicolons": windows1252(`sep=;\n${separated(";")}`),
    "a title and empty rows": `"Users, by email\nEmail,,,\n\n${csv.replaceAll("\n", "\n,,,,,\r")}`,
    "other headings": csv.replace(/.*/, "User ID, E-Mail Address ,Password,Full Name,Verified?,Date Joined"),
    "other booleans and whole numbers": csv
      .replaceAll("true", "WAHR")
      .replaceAll("false", "No")
      .replace("101", "101.0"),
    "a line break in a name": csv.replace("Ada Lovelace", '"Ada\nLovelace"'),
    "the day first": withDates("31/03/2024 14:30", "02/01/2023 08:05:09", "25/11/22", "4/7/2021 23:59"),
    "the month first": withDates("3/31/2024 2:30 PM", "1/2/2023 8:05:09 AM", "11/25/22", "7/4/21 11:59 PM"),
    "JSON in a wrapper": JSON.stringify({ total: 4, users: JSON.parse(json) }),
    "indented objects in a row": json.replace(/^\[|\]\s*$/g, "").replaceAll("},", "}"),
  }),
)("a file with %s gives the same users", async (_name, content) => {
  const shell = testShell();
  expect(await shell.import(content)).toMatchObject({ code: 0, json: { rows: 4 } });
  expect(await shell.exported()).toMatchObject(EXPECTED);
});

const row = `\nada@example.com,${HASH}`;

test.each([
  [
    "dates that read both ways",
    `email,hash,created${row},01/02/2024`,
    'line 2 has "01/02/2024"',
    "--date-order=mdy",
  ],
  [
    "dates that disagree",
    withDates("31/03/2024", "03/31/2024", "", ""),
    "The dates disagree",
    "--date-order=dmy",
  ],
  [
    "two encodings",
    Buffer.concat([Buffer.from(csv), windows1252("5,é@a.example,")]),
    "line 6 is not",
    "--encoding=latin1",
  ],
  [
    "two columns for one field",
    `email,hash,password${row},x`,
    "could each be",
    "--column=password_hash=hash",
  ],
  ["an unknown heading for the address", `Courriel,hash${row}`, "--column email=", "--column=email=Courriel"],
  ["no column of hashes", `email,pw${row}`, "no password_hash column", "--column=password_hash="],
  ["a quote that never closes", `email,hash${row}\nb@example.com,"${HASH}${row}`, "Line 3: a quote", ""],
  ["JSON that is cut short", json.slice(0, -5), "cut short", ""],
  ["a missing comma in JSON", json.replace("},", "}"), "Line 10: this is not valid JSON", ""],
  ["a comment above JSON", `// users\n${json}`, "Line 1: this is not valid JSON", ""],
  ["deep JSON", "[".repeat(100_000), "levels deep", ""],
  ["a huge JSON record", `[{"name":"${"x".repeat(2 ** 21)}"}]`, "over 1 MiB", ""],
  ["a workbook", "PK\x03\x04", "Save the sheet as CSV", ""],
  ["nothing", "\n", "empty", ""],
])("a file with %s stops the import before any write", async (_name, content, cause, remedy) => {
  const shell = testShell();
  const { code, json: answer, out } = await shell.import(content);
  expect([code, answer.error, existsSync("auth.db")]).toEqual([5, expect.stringContaining(cause), false]);
  expect(out).not.toContain("$2y");
  if (remedy) expect((await shell.import(content, remedy)).json.imported).toBeGreaterThan(0);
});

test("a refusal in JSON names the line on which the user starts, and a bad JSON line costs only itself", async () => {
  const shell = testShell();
  const inDocument = await shell.import(json.replace("zoë@", "zoë").replaceAll("\n", "\r\n"), "--dry-run");
  expect(inDocument.json.refusals).toMatchObject([{ line: 10, row: 2 }]);
  const inLines = await shell.import(`${jsonl}\n{"password_hash":"${HASH}\n7`);
  expect(inLines.json).toMatchObject({ imported: 4, refusals: [{ line: 6 }, { line: 7 }] });
  expect(inLines.out).not.toContain("$2y");
});

test("a row that an open quote runs into is not lost in silence", async () => {
  const content = `email,hash,note${row},"open\nb@example.com,,"closed" here\nc@example.com,,`;
  expect((await testShell().import(content)).json.refusals).toMatchObject([{ line: 2, kind: "invalid" }]);
});

test.each([
  "2024-03-31T16:30:00+02:00",
  "2024-03-31 09:30:00.000000-05",
  "2024-03-31 14:30:00 +0000 UTC m=+0.5",
  "2024/3/31 14:30",
  "31.03.2024, 14:30",
  "31-Mar-24 14:30",
  "March 31, 2024 at 2:30\u202fPM",
  "Sun, 31 Mar 2024 14:30:00 GMT",
  "Sun Mar 31 2024 16:30:00 GMT+0200 (Central European Summer Time)",
  "1711895400",
  "1711895400000",
  "45382,6041666667",
])("%s is read as the time that it spells", (text) => {
  expect(readTimeMs(text, undefined)).toBe(Date.UTC(2024, 2, 31, 14, 30));
});

test.each([
  "2024-13-01",
  "2024-04-31",
  "2024-03-31 25:00",
  "2024-03-31 14:30 EST",
  "1.71E+12",
  "2024",
  "24-03-31",
])("%s is not guessed at", (text) => expect(readTimeMs(text, undefined)).toBeNull());
