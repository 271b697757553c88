import { AuthError } from "../errors.ts";

export const MAX_BODY_BYTES = 64 * 1024;
const MAX_DEPTH = 16;

export type Fields = Record<string, unknown>;

const invalid = (message: string): AuthError => new AuthError("invalid_input", { message });
const unsupported = (message: string): AuthError => new AuthError("unsupported_media_type", { message });

/** Reads until the body ends or has passed `maxBytes`, and no further. */
export async function readStart({ body }: Body, maxBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  const reader = body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    while (reader && size <= maxBytes) {
      const { done, value } = await reader.read();
      if (done) break;
      chunks.push(value);
      size += value.length;
    }
  } catch {
    throw invalid("The body was cut off.");
  } finally {
    // Not cancelled: that would close the connection before the refusal could be sent.
    reader?.releaseLock();
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((offset, chunk) => {
    bytes.set(chunk, offset);
    return offset + chunk.length;
  }, 0);
  return bytes;
}

/** The first 64 KiB of the body as text. It reads from a copy, so that the handler still gets the whole body. */
export async function peekText(request: Request): Promise<string> {
  const copy = request.clone();
  const start = await readStart(copy, MAX_BODY_BYTES);
  void copy.body?.cancel().catch(() => {});
  return new TextDecoder().decode(start.subarray(0, MAX_BODY_BYTES));
}

/** The whole body, or a 413 as soon as it is known to be over the limit. */
export async function readBytes(request: Request, maxBytes: number): Promise<Uint8Array<ArrayBuffer>> {
  if (!(Number(request.headers.get("content-length")) > maxBytes)) {
    const bytes = await readStart(request, maxBytes);
    if (bytes.length <= maxBytes) return bytes;
  }
  throw new AuthError("payload_too_large", { message: `The body may have at most ${maxBytes} bytes.` });
}

function decode(bytes: Uint8Array, charset: string, ignoreBOM = false): string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(charset, { fatal: true, ignoreBOM });
  } catch {
    throw unsupported("The body's charset is not known. Send UTF-8.");
  }
  try {
    // As a stream, since Node's one-shot decoder reads windows-1252 as Latin-1 in some versions.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    // Replacing the bad bytes would make different passwords equal.
    throw invalid(
      `The body is not valid ${decoder.encoding}. Send UTF-8, or name the charset in Content-Type.`,
    );
  }
}

function charsetOf(bytes: Uint8Array, contentType: string): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  return /;\s*charset\s*=\s*"?([\w:.-]+)/i.exec(contentType)?.[1] ?? "utf-8";
}

/** A repeated name becomes a list, so that nothing is dropped and a schema can refuse it. */
export function collectFields(entries: Iterable<[string, unknown]>): Fields {
  const fields: Fields = Object.create(null);
  for (const [name, value] of entries) {
    const earlier = fields[name];
    if (Array.isArray(earlier)) earlier.push(value);
    else fields[name] = earlier === undefined ? value : [earlier, value];
  }
  return fields;
}

function parseForm(text: string, charset: string): Fields {
  const escapedIn = /^utf-16/i.test(charset) ? "utf-8" : charset;
  // In older charsets a character's second byte may be written as a plain letter, so letters join the run.
  const decodePart = (part: string): string =>
    part.replaceAll("+", " ").replace(/%[\da-f]{2}(?:%[\da-f]{2}|[\w*.-])*/gi, (run) => {
      const units = run.match(/%..|./g) ?? [];
      const bytes = units.map((unit) =>
        unit.length > 1 ? Number.parseInt(unit.slice(1), 16) : unit.charCodeAt(0),
      );
      return decode(Uint8Array.from(bytes), escapedIn, true);
    });
  const pairs = text.split("&").filter(Boolean);
  return collectFields(
    pairs.map((pair): [string, string] => {
      const [name = "", ...value] = pair.split("=");
      return [decodePart(name), decodePart(value.join("="))];
    }),
  );
}

function parseJson(text: string): Fields {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The parser's own message quotes the body.
    throw invalid("The body is not valid JSON.");
  }
  if (typeof value !== "object" || value === null || Array.isArray(value))
    throw invalid("The body must be a JSON object.");
  return value as Fields;
}

async function parseMultipart(bytes: Uint8Array<ArrayBuffer>, contentType: string): Promise<Fields> {
  let fields: Fields;
  try {
    fields = collectFields(
      await new Response(bytes, { headers: { "content-type": contentType } }).formData(),
    );
  } catch {
    throw invalid("The multipart body is malformed.");
  }
  const isDamaged = (value: unknown): boolean => typeof value === "string" && value.includes("\ufffd");
  if (Object.values(fields).flat().some(isDamaged)) throw invalid("A field is not valid UTF-8.");
  return fields;
}

/** Refuses what no store can keep as it was sent: NUL, and half a surrogate pair. */
export function checkFields(value: unknown, depth = 0): void {
  if (depth > MAX_DEPTH) throw invalid(`The body is nested more than ${MAX_DEPTH} deep.`);
  if (typeof value === "string" && /[\0\p{Cs}]/u.test(value))
    throw invalid("Text may not hold NUL or a lone surrogate.");
  if (typeof value !== "object" || value === null || value instanceof Blob) return;
  for (const inner of Object.values(value)) checkFields(inner, depth + 1);
}

async function parseFields(bytes: Uint8Array<ArrayBuffer>, contentType: string): Promise<Fields> {
  const type = contentType.split(";")[0]?.trim().toLowerCase() ?? "";
  if (type === "multipart/form-data") return parseMultipart(bytes, contentType);
  const isJson = type === "application/json" || type.endsWith("+json");
  const isForm = type === "application/x-www-form-urlencoded";
  if (!isJson && !isForm && type !== "" && type !== "text/plain")
    throw new AuthError("unsupported_media_type");

  const charset = charsetOf(bytes, contentType);
  const text = decode(bytes, charset);
  if (text.trim() === "") return {};
  // `curl -d` labels JSON as a form, and `fetch` labels it as plain text.
  if (isJson || text.trimStart().startsWith("{")) return parseJson(text);
  // A form read from a file ends in a line break that is not part of its last value.
  if (isForm) return parseForm(text.replace(/\r?\n$/, ""), charset);
  throw new AuthError("unsupported_media_type");
}

/** A JSON, form or multipart body as its sender meant it, or a refusal that names the cause. */
export async function readFields(request: Request, maxBytes: number = MAX_BODY_BYTES): Promise<Fields> {
  if (request.bodyUsed)
    throw new Error("Doorward: the request's body was read before it arrived. Put Doorward first.");
  const encoding = request.headers.get("content-encoding");
  if (encoding && encoding.toLowerCase() !== "identity") throw unsupported("Send the body uncompressed.");
  const bytes = await readBytes(request, maxBytes);
  const fields =
    bytes.length === 0 ? {} : await parseFields(bytes, request.headers.get("content-type") ?? "");
  checkFields(fields);
  return fields;
}
