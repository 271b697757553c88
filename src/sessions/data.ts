import { AuthError } from "../errors.ts";

/** Values that last as long as the session. They are stored as JSON. */
export interface SessionData {
  get<Value = unknown>(key: string): Value | undefined;
  /** Throws `payload_too_large`, and keeps what was there, if the session would outgrow its limit. */
  set(key: string, value: unknown): void;
  forget(key: string): void;
}

/** Values for a later request, which are gone after the request that reads them. */
export interface Flash {
  get<Value = unknown>(key: string): Value | undefined;
  set(key: string, value: unknown): void;
}

const DATA = "d:";
const FLASH = "f:";

/** A session's data and flash during one request, and whether they need saving. */
export class SessionBag {
  isChanged = false;
  readonly #maxBytes: number;
  /** JSON by prefixed key. Undefined marks a value that this request removed. */
  readonly #values = new Map<string, string | undefined>();
  readonly #flashRead = new Map<string, string | undefined>();

  readonly data: SessionData = {
    get: (key) => parse(this.#values.get(DATA + key)),
    set: (key, value) => this.#set(DATA + key, value),
    forget: (key) => this.#set(DATA + key, undefined),
  };

  readonly flash: Flash = {
    get: (key) => {
      const json = this.#values.get(FLASH + key);
      if (json !== undefined) {
        this.#flashRead.set(key, json);
        this.#set(FLASH + key, undefined);
      }
      return parse(this.#flashRead.get(key));
    },
    set: (key, value) => this.#set(FLASH + key, value),
  };

  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  /** Takes in stored values, beneath whatever this request has written. */
  adopt(stored: string | null): void {
    for (const [key, value] of Object.entries(JSON.parse(stored ?? "{}"))) {
      if (this.#values.has(key)) this.isChanged = true;
      else this.#values.set(key, JSON.stringify(value));
    }
  }

  clear(): void {
    this.#values.clear();
    this.isChanged = false;
  }

  serialise(): string | null {
    const entries = [...this.#values].flatMap(([key, json]) =>
      json ? [`${JSON.stringify(key)}:${json}`] : [],
    );
    return entries.length > 0 ? `{${entries.join(",")}}` : null;
  }

  #set(key: string, value: unknown): void {
    const before = this.#values.get(key);
    const json: string | undefined = JSON.stringify(value);
    this.#values.set(key, json);
    if (json === before) return;
    if (json && new TextEncoder().encode(this.serialise() ?? "").length > this.#maxBytes) {
      this.#values.set(key, before);
      throw new AuthError("payload_too_large", {
        message: `A session holds at most ${this.#maxBytes} bytes.`,
      });
    }
    this.isChanged = true;
  }
}

function parse<Value>(json: string | undefined): Value | undefined {
  return json === undefined ? undefined : JSON.parse(json);
}
