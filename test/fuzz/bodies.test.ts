import assert from "node:assert/strict";
import { AuthError } from "doorward";
import fc from "fast-check";
import { readFields } from "../../src/http/body.ts";
import { holds } from "./check.ts";
import { anyText, LETTERS, nearly, PIECES, textOf } from "./text.ts";

const FORM = "application/x-www-form-urlencoded";
// A sender must pick a boundary that no value holds.
const BOUNDARY = "--boundary7Qx2";
const MULTIPART = `multipart/form-data; boundary=${BOUNDARY}`;
const fields = fc.uniqueArray(fc.tuple(textOf([...LETTERS, "_", "__proto__"], 3, 1), anyText), {
  selector: ([name]) => name,
  minLength: 1,
  maxLength: 4,
});
type Entries = [string, string][];

const json = (entries: Entries) => JSON.stringify(Object.fromEntries(entries));
const form = (entries: Entries) => new URLSearchParams(entries).toString();
const multipart = (entries: Entries) =>
  `${entries.map(([name, value]) => `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`).join("")}--${BOUNDARY}--\r\n`;

const SENDERS: Record<string, (entries: Entries) => [type: string, body: Buffer]> = {
  json: (entries) => ["application/json", Buffer.from(json(entries))],
  "json with a mark": (entries) => ["Application/JSON; charset=UTF-8", Buffer.from(`\ufeff${json(entries)}`)],
  "json in UTF-16": (entries) => ["application/json", Buffer.from(`\ufeff${json(entries)}`, "utf16le")],
  "json by curl -d": (entries) => [FORM, Buffer.from(json(entries))],
  form: (entries) => [FORM, Buffer.from(form(entries))],
  multipart: (entries) => [MULTIPART, Buffer.from(multipart(entries))],
};

function read(type: string, bytes: Buffer, chunkSize: number, maxBytes?: number) {
  const body = new ReadableStream({
    start(controller) {
      for (let at = 0; at < bytes.length; at += chunkSize)
        controller.enqueue(bytes.subarray(at, at + chunkSize));
      controller.close();
    },
  });
  const init = { method: "POST", headers: { "content-type": type }, body, duplex: "half" };
  return readFields(new Request("http://localhost/", init), maxBytes);
}

holds(
  "a body is read as its sender meant it, however it is written and cut into chunks",
  { cases: 20_000, reaches: Object.keys(SENDERS) },
  fc.tuple(fields, fc.constantFrom(...Object.keys(SENDERS)), fc.integer({ min: 7, max: 200 })),
  async ([written, sender, chunkSize], reach) => {
    // A part is a text of its own, and Node takes a mark at its start for the encoding's, as at a body's.
    const entries: Entries =
      sender === "multipart"
        ? written.map(([name, value]) => [name, value.replace(/^\ufeff+/, "")])
        : written;
    const [type, bytes] = SENDERS[sender]!(entries);
    assert.deepEqual(new Map(Object.entries(await read(type, bytes, chunkSize))), new Map(entries));
    reach(sender);
  },
);

holds(
  "a body is too large exactly when it is over the limit",
  { cases: 4000, reaches: ["true", "false"] },
  fc.tuple(fields, fc.integer({ min: -2, max: 2 }), fc.integer({ min: 7, max: 200 })),
  async ([entries, spare, chunkSize], reach) => {
    const bytes = Buffer.from(json(entries));
    const reading = read("application/json", bytes, chunkSize, bytes.length + spare);
    await (spare < 0 ? assert.rejects(reading, { status: 413 }) : reading);
    reach(String(spare < 0));
  },
);

const DAMAGE = [...PIECES, "\0", "%00", "\\u0000", "\\ud800", "%ed%a0%80", "%ff", "\r\n", `--${BOUNDARY}`];
const damaged = (type: string, write: (entries: Entries) => string) =>
  fc.tuple(fc.constant(type), nearly(fields.map(write), DAMAGE));

holds(
  "a damaged body gives text that can be stored, or a 400 or 415",
  { cases: 20_000, reaches: ["read", "400", "415"] },
  fc.tuple(
    fc.oneof(damaged("application/json", json), damaged(FORM, form), damaged(MULTIPART, multipart)),
    fc.constantFrom("", "", "", "; charset=latin1", "; charset=shift_jis", "; charset=utf-16", "; charset=x"),
    fc.constantFrom<BufferEncoding>("utf8", "utf8", "latin1"),
  ),
  async ([[type, text], charset, encoding], reach) => {
    const outcome = await read(type + charset, Buffer.from(text, encoding), 4096).catch((error) => error);
    if (outcome instanceof AuthError) assert.ok([400, 415].includes(outcome.status));
    else if (outcome instanceof Error) throw outcome;
    else for (const value of Object.values(outcome).flat()) assert.doesNotMatch(`${value}`, /[\0\p{Cs}]/u);
    reach(outcome instanceof AuthError ? String(outcome.status) : "read");
  },
);
