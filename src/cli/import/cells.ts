import type { Field, Fields } from "./columns.ts";
import { RowFault } from "./row.ts";
import { type DateOrder, readTimeMs } from "./times.ts";

const TRUE =
  /^(1|1[.,]0+|-1|true|t|yes|y|on|x|✓|wahr|ja|vrai|oui|verdadero|sí|si|vero|waar|verdadeiro|sim)$/i;
const FALSE = /^(0|0[.,]0+|false|f|no|n|off|falsch|nein|faux|non|falso|onwaar|nee|não)$/i;
/** How MySQL, Go and scripts write a time that was never set. */
const NO_TIME = /^(0000-00-00|0001-01-01|(0|null|none|n\/a|-)$)/i;

/** One row's values, each read as the type that its field needs. Null means empty. */
export class Cells {
  readonly #fields: Fields;
  readonly #dateOrder: DateOrder | undefined;

  constructor(fields: Fields, dateOrder: DateOrder | undefined) {
    this.#fields = fields;
    this.#dateOrder = dateOrder;
  }

  text(field: Field): string | null {
    const value = this.#fields[field] ?? "";
    if (typeof value === "object") throw new RowFault(`${field} holds a list or an object, not one value.`);
    if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
      throw new RowFault(`${field} is a number too large to keep its digits. Write it in quotes.`);
    }
    return String(value).trim() || null;
  }

  flag(field: Field): boolean | null {
    const text = this.text(field);
    if (text === null) return null;
    if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
    throw new RowFault(`${field} is neither true nor false. Write true, false, yes, no, 1 or 0.`);
  }

  timeMs(field: Field): number | null {
    const text = this.text(field);
    if (text === null || NO_TIME.test(text)) return null;
    const timeMs = readTimeMs(text, this.#dateOrder);
    if (timeMs !== null) return timeMs;
    const shown = /^\d+[-/.,][\d\s/.,:+TZE-]{1,40}$/.test(text) ? ` "${text}"` : "";
    throw new RowFault(`${field}${shown} is not a date. Write it as 2024-03-31 or 2024-03-31T14:30:00Z.`);
  }

  /** Some programs keep the time of an event in the column where others keep a flag. */
  flagOrTimeMs(field: Field): boolean | number | null {
    return readTimeMs(this.text(field) ?? "", this.#dateOrder) ?? this.flag(field);
  }

  /** A JSON list, the text of one, or words with spaces between them. */
  list(field: Field): unknown[] {
    const value = this.#fields[field];
    if (Array.isArray(value)) return value;
    const text = this.text(field);
    if (!text?.startsWith("[")) return text?.split(/\s+/) ?? [];
    try {
      return JSON.parse(text);
    } catch {
      throw new RowFault(`${field} is not a valid JSON list.`);
    }
  }
}
