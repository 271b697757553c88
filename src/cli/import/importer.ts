import { normaliseEmail } from "../../accounts/email.ts";
import { AuthError } from "../../errors.ts";
import type { Destination, Outcome } from "./destination.ts";
import { type Entry, type EntryRules, toEntry } from "./entry.ts";
import { type Row, RowFault } from "./row.ts";
import { Seen } from "./seen.ts";

export interface Refusal {
  line: number;
  /** Counts users from 1, for JSON that is all on one line. */
  row: number;
  email: string | null;
  /** `duplicate`: of an earlier row. `conflict`: with a user in the database. */
  kind: "invalid" | "duplicate" | "conflict";
  cause: string;
}

export interface Tally {
  rows: number;
  imported: number;
  already_present: number;
  refused: number;
  /** These three count among the imported. */
  without_password: number;
  unproved_addresses: number;
  dropped_second_factors: number;
}

export interface ImportListener {
  onRefusal(refusal: Refusal): Promise<void>;
  onProgress(): void;
}

type Checked = { row: number; entry: Entry } | Refusal;

/** An index page is rewritten whole for one new key. Batches that grow with the file keep the pages per user level. */
function batchSizeFor(rowCount: number): number {
  return Math.min(Math.max(Math.ceil(rowCount / 100), 1000), 5000);
}

export class Importer {
  readonly tally: Tally = {
    rows: 0,
    imported: 0,
    already_present: 0,
    refused: 0,
    without_password: 0,
    unproved_addresses: 0,
    dropped_second_factors: 0,
  };
  readonly #rules: EntryRules;
  readonly #listener: ImportListener;
  readonly #seen: Seen;
  readonly #batchSize: number;

  constructor(rules: EntryRules, rowCount: number, listener: ImportListener) {
    this.#rules = rules;
    this.#listener = listener;
    this.#batchSize = batchSizeFor(rowCount);
    this.#seen = new Seen(2 * rowCount);
  }

  async run(rows: AsyncIterable<Row>, destination: Destination): Promise<void> {
    const batch: Checked[] = [];
    for await (const row of rows) {
      batch.push(this.#check(row, ++this.tally.rows));
      if (batch.length === this.#batchSize) await this.#settle(batch.splice(0), destination);
    }
    await this.#settle(batch, destination);
  }

  #check(source: Row, row: number): Checked {
    const { line } = source;
    if ("fault" in source) return { line, row, email: null, kind: "invalid", cause: source.fault };
    try {
      const entry = toEntry(source.fields, line, this.#rules);
      const cause = this.#duplication(entry);
      return cause ? { line, row, email: entry.user.email, kind: "duplicate", cause } : { row, entry };
    } catch (error) {
      if (!(error instanceof RowFault || error instanceof AuthError)) throw error;
      const { email } = source.fields;
      const field = error instanceof AuthError ? `${Object.keys(error.errors ?? {})}: ` : "";
      const address = typeof email === "string" ? normaliseEmail(email) : null;
      return { line, row, email: address, kind: "invalid", cause: field + error.message };
    }
  }

  #duplication({ user, credentials, line }: Entry): string | null {
    const keys = credentials.flatMap(({ id, kind, key }) => [`credential ${id}`, `key ${kind}\0${key}`]);
    const earlier = this.#seen.claim([`email ${user.email}`, `id ${user.id}`, ...keys], line);
    return (
      earlier && `Line ${earlier.line} has the same ${["address", "id"][earlier.index] ?? "credential"}.`
    );
  }

  async #settle(batch: Checked[], destination: Destination): Promise<void> {
    const outcomes = (
      await destination(batch.flatMap((each) => ("entry" in each ? each.entry : [])))
    ).values();
    for (const checked of batch) {
      const refusal = "entry" in checked ? this.#count(checked, outcomes.next().value as Outcome) : checked;
      if (!refusal) continue;
      this.tally.refused++;
      await this.#listener.onRefusal(refusal);
    }
    this.#listener.onProgress();
  }

  #count({ row, entry }: { row: number; entry: Entry }, outcome: Outcome): Refusal | null {
    const { line, user } = entry;
    const { tally } = this;
    if (typeof outcome === "object")
      return { line, row, email: user.email, kind: "conflict", cause: outcome.conflict };
    if (outcome === "present") {
      tally.already_present++;
      return null;
    }
    tally.imported++;
    if (user.passwordHash === null) tally.without_password++;
    if (entry.unproved) tally.unproved_addresses++;
    if (entry.droppedSecondFactor) tally.dropped_second_factors++;
    return null;
  }
}
