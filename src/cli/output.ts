import { once } from "node:events";
import type { Readable, Writable } from "node:stream";

/** Everything that a command takes from its process. */
export interface Terminal {
  env: Record<string, string | undefined>;
  stdin: Readable & { isTTY?: boolean };
  stdout: Writable & { isTTY?: boolean };
  stderr: Writable & { isTTY?: boolean };
}

const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029]/gu;
const PROGRESS_INTERVAL_MS = { terminal: 100, log: 5_000 };

/** Spells out whatever could move the cursor, start a line or reorder text. JSON stays JSON, with the same value. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Results go to standard output, as lines or as one JSON object. Notes and progress go to standard error. */
export class Output {
  readonly isJson: boolean;
  readonly #terminal: Terminal;
  #list: "none" | "empty" | "begun" = "none";
  #progressAtMs = Date.now();
  #showsProgress = false;

  constructor(terminal: Terminal, isJson: boolean) {
    this.#terminal = terminal;
    this.isJson = isJson;
  }

  /** Opens the result's one list, whose items are written as they come, since there may be millions. */
  beginList(name: string): void {
    if (!this.isJson) return;
    this.#terminal.stdout.write(`{"${name}":[`);
    this.#list = "empty";
  }

  async item(value: object, line: string): Promise<void> {
    const { stdout } = this.#terminal;
    this.#clearProgress();
    const text = this.isJson
      ? `${this.#list === "begun" ? "," : ""}\n${printable(JSON.stringify(value))}`
      : `${printable(line)}\n`;
    this.#list = "begun";
    if (!stdout.write(text)) await once(stdout, "drain");
  }

  /** Ends the output. `fields` is never empty. */
  result(fields: object, ...lines: string[]): void {
    this.#clearProgress();
    const json = printable(JSON.stringify(fields));
    const closing = this.#list === "none" ? json : `],${json.slice(1)}`;
    this.#terminal.stdout.write(
      this.isJson ? `${closing}\n` : lines.map((line) => `${printable(line)}\n`).join(""),
    );
  }

  note(line: string): void {
    this.#clearProgress();
    this.#terminal.stderr.write(`${printable(line)}\n`);
  }

  progress(line: string): void {
    const { stderr } = this.#terminal;
    if (Date.now() - this.#progressAtMs < PROGRESS_INTERVAL_MS[stderr.isTTY ? "terminal" : "log"]) return;
    this.#progressAtMs = Date.now();
    this.#clearProgress();
    stderr.write(stderr.isTTY ? line : `${line}\n`);
    this.#showsProgress = stderr.isTTY === true;
  }

  #clearProgress(): void {
    if (this.#showsProgress) this.#terminal.stderr.write("\r\x1b[K");
    this.#showsProgress = false;
  }
}
