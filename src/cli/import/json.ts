import { JSONParser, TokenType } from "@streamparser/json";
import { Failure } from "../failure.ts";
import type { Columns } from "./columns.ts";
import { MAX_ROW_LENGTH, type Row } from "./row.ts";
import { readPieces } from "./text.ts";

const MAX_DEPTH = 32;
const WRAPPER = /"(users|data|rows|records|items|results)"\s*:\s*\[/i;

function toRow(value: unknown, line: number, columns: Columns): Row {
  const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
  return isRecord
    ? { line, fields: columns.fieldsOf(value, line) }
    : { line, fault: "This is not a JSON object." };
}

function parseLine(text: string, line: number, columns: Columns): Row {
  if (text.length > MAX_ROW_LENGTH) return { line, fault: "The line is over 1 MiB." };
  let value: unknown;
  try {
    // Trimming also drops the byte-order marks of files that were joined.
    value = JSON.parse(text.trim());
  } catch {
    // The parser's own message may quote a hash.
    return { line, fault: "The line is not valid JSON." };
  }
  return toRow(value, line, columns);
}

async function* readLines(text: AsyncIterable<string>, columns: Columns): AsyncGenerator<Row> {
  let line = 1;
  let pending = "";
  for await (const pieces of readPieces(text)) {
    for (const piece of pieces) {
      if (pending.length <= MAX_ROW_LENGTH) pending += piece;
      if (!piece.endsWith("\n")) continue;
      if (pending.trim()) yield parseLine(pending, line, columns);
      pending = "";
      line++;
    }
  }
  if (pending.trim()) yield parseLine(pending, line, columns);
}

/** Reads the values at `path`, such as `$.*`. It is fed a line at a time, to know where each one starts. */
async function* readDocument(
  text: AsyncIterable<string>,
  path: string,
  columns: Columns,
): AsyncGenerator<Row> {
  const parser = new JSONParser({ paths: [path], keepStack: false, separator: "" });
  const rowDepth = path.split(".").length - 1;
  const rows: Row[] = [];
  let line = 1;
  let rowLine = 1;
  let rowLength = 0;
  let depth = 0;

  parser.onToken = ({ token }) => {
    if (depth === rowDepth) rowLine = line;
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth++;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    if (depth > MAX_DEPTH)
      throw new Failure("file", `Line ${line}: the JSON is over ${MAX_DEPTH} levels deep.`);
  };
  parser.onValue = ({ value }) => {
    rows.push(toRow(value, rowLine, columns));
    rowLength = 0;
  };
  parser.onError = (error) => {
    if (error instanceof Failure) throw error;
    throw new Failure(
      "file",
      `Line ${line}: this is not valid JSON. Look for a comment, or a stray or missing comma or quote.`,
    );
  };

  for await (const pieces of readPieces(text)) {
    for (const piece of pieces) {
      rowLength += piece.length;
      if (rowLength > MAX_ROW_LENGTH) throw new Failure("file", `Line ${rowLine}: the record is over 1 MiB.`);
      parser.write(piece);
      if (piece.endsWith("\n")) line++;
    }
    yield* rows.splice(0);
  }
  if (depth > 0) throw new Failure("file", `Line ${line}: the JSON is cut short.`);
  parser.end();
  yield* rows;
}

/** Past comments and code fences too, so that they are refused as JSON and not mistaken for a CSV title. */
function startOf(head: string): string {
  return head.replace(/^(\/[/*]|#|```).*/gm, "").trimStart();
}

export function looksLikeJson(head: string): boolean {
  return /^(\{|\[\s*([{[\]"/]|null|$))/.test(startOf(head));
}

/** A list of users, an object that holds one, JSON Lines, or indented objects one after another. */
export function readJson(text: AsyncIterable<string>, head: string, columns: Columns): AsyncGenerator<Row> {
  const start = startOf(head);
  if (start.startsWith("[")) return readDocument(text, "$.*", columns);
  const wrapper = WRAPPER.exec(start);
  const keysBefore = start.slice(0, wrapper?.index).matchAll(/"([^"]*)"\s*:/g);
  if (wrapper && ![...keysBefore].some(([, key = ""]) => columns.fieldOf(key) === "email")) {
    return readDocument(text, `$.${wrapper[1]}.*`, columns);
  }
  return /^\{[ \t]*[\r\n]/.test(start) ? readDocument(text, "$", columns) : readLines(text, columns);
}
