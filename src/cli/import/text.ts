import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { Failure } from "../failure.ts";

export const LINE_BREAK = /\r\n|\r|\n/g;

/** Its valid UTF-8 sequences, in text that was read one byte to a character. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/;

export function countLineBreaks(text: string): number {
  return text.match(LINE_BREAK)?.length ?? 0;
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 4);
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(start)) {
    throw new Failure("file", "The file is UTF-32, or is not text. Save it as UTF-8.");
  }
  if (start.startsWith("efbbbf")) return "utf-8";
  // Without a mark, UTF-16 shows by the empty half of each ASCII character.
  if (/^(fffe|..00..00)/.test(start)) return "utf-16le";
  return /^(feff|00..00..)/.test(start) ? "utf-16be" : undefined;
}

/** The first lines that only a code page could have written, and that look like UTF-8 beyond ASCII. */
async function findTellingLines(path: string): Promise<{ legacy?: number; utf8?: number }> {
  const found: { legacy?: number; utf8?: number } = {};
  let line = 1;
  let rest = "";
  function inspect(text: string): void {
    if (!/[\x80-\xff]/.test(text)) return;
    if (!isUtf8(Buffer.from(text, "latin1"))) found.legacy ??= line;
    else if (UTF8_SEQUENCE.test(text)) found.utf8 ??= line;
  }
  for await (const chunk of createReadStream(path, "latin1")) {
    // Cut at commas too, so that a file of one long line is never held whole.
    const pieces = `${rest}${chunk}`.split(/(\r\n|\n|\r(?!$)|,(?=[^,]*$))/);
    rest = (pieces.pop() ?? "").slice(-chunk.length - 2 ** 20);
    for (const piece of pieces) {
      if (piece[0] === "\n" || piece[0] === "\r") line++;
      else inspect(piece);
    }
  }
  inspect(rest);
  return found;
}

/** A mark in the file decides; then `stated`; then UTF-8 if all of it is valid, else Windows-1252. */
export async function detectEncoding(path: string, head: Buffer, stated?: string): Promise<string> {
  try {
    if (stated !== undefined) new TextDecoder(stated);
  } catch {
    throw new Failure("usage", "--encoding takes a name such as utf-8, utf-16le, windows-1250 or shift_jis.");
  }
  const known = markedEncoding(head) ?? stated;
  if (known) return known;
  const { legacy, utf8 } = await findTellingLines(path);
  if (legacy === undefined) return "utf-8";
  if (utf8 === undefined) return "windows-1252";
  throw new Failure(
    "file",
    `Line ${utf8} is UTF-8 but line ${legacy} is not. Save the file in one encoding, or name it with --encoding.`,
  );
}

export async function* readText(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  function decode(bytes?: Buffer): string {
    try {
      // Unless it is streaming, Node 20 reads Windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new Failure("file", `The file is not valid ${encoding}: it is damaged, or in another encoding.`);
    }
  }
  for await (const bytes of createReadStream(path)) yield decode(bytes);
  yield decode();
}

/** The text in pieces that end at each line break, and at the end of each chunk. */
export async function* readPieces(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let endedInReturn = false;
  for await (const chunk of text) {
    const fresh: string = endedInReturn && chunk.startsWith("\n") ? chunk.slice(1) : chunk;
    endedInReturn = chunk.endsWith("\r");
    yield fresh.replace(LINE_BREAK, "\n").split(/(?<=\n)/);
  }
}
