import { pipeline, Readable } from "node:stream";
import { CsvError, type Options, parse } from "csv-parse";
import { parse as parseAll } from "csv-parse/sync";
import { readCell } from "../csv-cells.ts";
import { Failure } from "../failure.ts";
import { type Columns, type Field, toFields } from "./columns.ts";
import { MAX_ROW_LENGTH, type Row } from "./row.ts";
import { countLineBreaks } from "./text.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_HEADER_LINE = 50;
const DIALECT: Options = {
  record_delimiter: ["\r\n", "\n", "\r"],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: MAX_ROW_LENGTH,
};

interface Header {
  line: number;
  offset: number;
  delimiter: string;
}

function cellsOfLine(text: string, delimiter: string): string[] {
  try {
    return parseAll(text, { ...DIALECT, delimiter })[0] ?? [];
  } catch {
    return [];
  }
}

/** The line and delimiter that name the most fields, so that a title above the header is passed over. */
function findHeader(head: string, columns: Columns): Header {
  let best: (Header & { score: number }) | undefined;
  let offset = 0;
  for (const [index, text] of head.split(/(?<=\n|\r(?!\n))/, MAX_HEADER_LINE).entries()) {
    for (const delimiter of DELIMITERS) {
      const fields = cellsOfLine(text, delimiter).flatMap((cell) => columns.fieldOf(cell) ?? []);
      if (fields.includes("email") && fields.length > (best?.score ?? 0)) {
        best = { line: index + 1, offset, delimiter, score: fields.length };
      }
    }
    offset += text.length;
  }
  if (best) return best;
  throw new Failure(
    "file",
    `No header with an email column is in the first ${MAX_HEADER_LINE} lines. Add one such as "email,password_hash", or name the column with --column email=HEADING.`,
  );
}

async function* after(offset: number, text: AsyncIterable<string>): AsyncGenerator<string> {
  let toSkip = offset;
  for await (const chunk of text) {
    if (chunk.length > toSkip) yield chunk.slice(toSkip);
    toSkip = Math.max(0, toSkip - chunk.length);
  }
}

function faultOf(cells: string[], layout: (Field | undefined)[]): string | undefined {
  if (cells.some((cell) => cell.startsWith('"') && countLineBreaks(cell) > 0)) {
    return "A quote opens here and is not closed, so the row runs on into the next.";
  }
  const counts = `The row has ${cells.length} of the header's ${layout.length} cells`;
  if (cells.length <= layout.indexOf("password_hash")) return `${counts}, and none for the password hash.`;
  if (cells.slice(layout.length).every((cell) => cell === "")) return undefined;
  return "The row has more cells than the header. Put quotes around a cell that holds the separator, as an Argon2 hash may.";
}

export async function* readCsv(
  text: AsyncIterable<string>,
  head: string,
  columns: Columns,
): AsyncGenerator<Row> {
  const { offset, delimiter, line: headerLine } = findHeader(head, columns);
  // The parser's own count takes a quoted CRLF for two lines.
  let nextLine = headerLine;
  const lines: number[] = [];
  const parser = parse({
    ...DIALECT,
    delimiter,
    on_record(record: string[]) {
      lines.push(nextLine);
      nextLine += 1 + countLineBreaks(record.join());
      return record;
    },
  });
  // A failure of either stream surfaces in the loop below.
  pipeline(Readable.from(after(offset, text)), parser, () => {});

  let header: { headings: string[]; layout: (Field | undefined)[] } | undefined;
  try {
    for await (const record of parser as AsyncIterable<string[]>) {
      const line = lines.shift() ?? nextLine;
      const cells = record.map(readCell);
      header ??= { headings: cells, layout: columns.layout(cells, line) };
      const { headings, layout } = header;
      const isHeader = cells.every((cell, index) => cell === headings[index]);
      if (isHeader || cells.every((cell) => cell === "")) continue;
      const fault = faultOf(cells, layout);
      yield fault ? { line, fault } : { line, fields: toFields(layout, cells) };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message may quote a hash.
    const cause = error.code === "CSV_MAX_RECORD_SIZE" ? "the row is over 1 MiB, or " : "";
    throw new Failure("file", `Line ${nextLine}: ${cause}a quote opens and is never closed.`);
  }
}
