import { fromBase64Url } from "../crypto/base64url.ts";

// A sorted word list in a fifth fewer bytes than gzip needs, since every Worker ships one. Each word is the
// length that it shares with the one before, then its other characters. Each of these symbols is entropy-coded
// (rANS) by how often it has come up in the same contexts so far. scripts/common-passwords.ts is the encoder.

/** What the shares of all symbols add up to. */
export const ALL_SHARES = 2 ** 16;
/** The coder's state takes in or gives out a byte whenever it crosses this. */
export const LEAST_STATE = 2 ** 24;
/** How many sightings a context needs before it counts for as much as the shorter ones. */
const DOUBT = 20;

export interface PackedWords {
  count: number;
  /** Symbol 0 ends a word, so the first character is unused. */
  alphabet: string;
  base64: string;
}

/** How often each symbol has come up in one context. */
interface Tally {
  total: number;
  counts: Uint16Array;
}

/** Forecasts each symbol from the ones before it. */
export class Forecast {
  readonly #symbolCount: number;
  readonly #tallies = new Map<string, Tally>();
  #current: Tally[] = [];
  #weights: number[] = [];
  #leastShare = 0;

  constructor(symbolCount: number) {
    this.#symbolCount = symbolCount;
  }

  /** The next symbol is the length that a word shares with the one before. */
  expectLength(previous: string): void {
    this.#expect([`L${previous.length}`, "L"]);
  }

  expectCharacter(word: string, previous: string): void {
    // Where a word first departs from the one before, its character comes soon after that one's in the alphabet.
    const passed = previous.charAt(word.length);
    if (previous.startsWith(word)) this.#expect([`D${passed}${word.slice(-1)}`, `E${passed}`, "F"]);
    else this.#expect([`C${word.slice(-2)}`, `B${word.slice(-1)}`, `A${word.length}`]);
  }

  /** At least 1, so that any symbol can be coded. */
  shareOf(symbol: number): number {
    let share = this.#leastShare;
    for (let index = 0; index < this.#current.length; index++) {
      share += (this.#weights[index] ?? 0) * (this.#current[index]?.counts[symbol] ?? 0);
    }
    return Math.floor(share);
  }

  learn(symbol: number): void {
    for (const tally of this.#current) {
      tally.total++;
      tally.counts[symbol] = (tally.counts[symbol] ?? 0) + 1;
    }
  }

  /** The most telling context comes first, and leaves to the next whatever it is unsure of. */
  #expect(contexts: string[]): void {
    let spare = ALL_SHARES - this.#symbolCount;
    this.#current = contexts.map((context) => this.#tallyOf(context));
    this.#weights = this.#current.map(({ total }) => {
      const weight = spare / (total + DOUBT);
      spare = weight * DOUBT;
      return weight;
    });
    this.#leastShare = 1 + spare / this.#symbolCount;
  }

  #tallyOf(context: string): Tally {
    const tally = this.#tallies.get(context) ?? { total: 0, counts: new Uint16Array(this.#symbolCount) };
    if (tally.total === 0) this.#tallies.set(context, tally);
    return tally;
  }
}

export function unpackWords({ count, alphabet, base64 }: PackedWords): Set<string> {
  const bytes = fromBase64Url(base64) ?? [];
  const forecast = new Forecast(alphabet.length);
  let state = 0;
  let position = 0;

  function read(): number {
    while (state < LEAST_STATE) state = state * 256 + (bytes[position++] ?? 0);
    let slot = state % ALL_SHARES;
    for (let symbol = 0; ; symbol++) {
      const share = forecast.shareOf(symbol);
      if (slot < share) {
        state = Math.floor(state / ALL_SHARES) * share + slot;
        forecast.learn(symbol);
        return symbol;
      }
      slot -= share;
    }
  }

  const words = new Set<string>();
  let previous = "";
  for (let index = 0; index < count; index++) {
    forecast.expectLength(previous);
    let word = previous.slice(0, read());
    for (;;) {
      forecast.expectCharacter(word, previous);
      const symbol = read();
      if (symbol === 0) break;
      word += alphabet[symbol];
    }
    words.add(word);
    previous = word;
  }
  return words;
}
