import { Failure } from "../failure.ts";
import { counted, type Output } from "../output.ts";
import type { Columns, Field } from "./columns.ts";
import type { Source } from "./source.ts";
import { type DateOrder, orderShownBy } from "./times.ts";

const TIME_FIELDS: Field[] = [
  "created_at",
  "email_verified",
  "email_verified_at",
  "last_login_at",
  "disabled_at",
];

/** The first date of each kind, as `line 2 has "…"`. */
type Sightings = Partial<Record<DateOrder | "ambiguous", string>>;

function settleOrder({ dmy, mdy, ambiguous }: Sightings): DateOrder | undefined {
  const remedy = "Give --date-order dmy or --date-order mdy.";
  if (dmy && mdy) {
    throw new Failure("file", `The dates disagree: ${dmy}, day first, and ${mdy}, month first. ${remedy}`);
  }
  if (ambiguous && !dmy && !mdy) {
    throw new Failure(
      "file",
      `The dates are ambiguous: ${ambiguous}, with the day or the month first. ${remedy}`,
    );
  }
  return mdy ? "mdy" : dmy ? "dmy" : undefined;
}

/** Reads the file through once, so that one which is broken or ambiguous stops the import before any write. */
export async function survey(
  source: Source,
  columns: Columns,
  statedOrder: DateOrder | undefined,
  output: Output,
): Promise<{ rowCount: number; dateOrder: DateOrder | undefined }> {
  const sightings: Sightings = {};
  let rowCount = 0;
  let readable = false;
  for await (const row of source.rows()) {
    if (++rowCount % 1000 === 0) output.progress(`Checking the file: ${counted(rowCount, "row")}`);
    if (!("fields" in row)) continue;
    readable = true;
    for (const field of TIME_FIELDS) {
      const value = row.fields[field];
      const shown = typeof value === "string" && value ? orderShownBy(value.trim()) : undefined;
      if (shown) sightings[shown] ??= `line ${row.line} has "${value}"`;
    }
  }
  if (readable) columns.checkComplete();
  return { rowCount, dateOrder: statedOrder ?? settleOrder(sightings) };
}
