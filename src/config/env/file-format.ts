import { ConfigError } from "../../errors.ts";

const NO_SETTING = /[^\S\n]*(#.*)?(\n|$)/y;
const NAME = /[^\S\n]*(?:export[^\S\n]+)?([A-Za-z_][\w.-]*)[^\S\n]*=/y;
const QUOTED = /[^\S\n]*(?:"((?:\\[\s\S]|[^"\\])*)"|'([^']*)'|`([^`]*)`)[^\S\n]*(?:#.*)?(?:\n|$)/y;
const BARE = /(?![^\S\n]*["'`“‘])(.*)(?:\n|$)/y;

/** Notepad and PowerShell write UTF-16, which shows by its mark or by a zero byte in the first character. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

/**
 * Reads the lines of a `.env` file. Node's `parseEnv` is not used: it cuts a secret at its first `#`, and
 * drops the setting that follows a malformed line, both without a word.
 */
export function parseEnvFile(bytes: Uint8Array, path: string): Record<string, string> {
  const text = decode(bytes).replace(/\r+\n|[\r\u2028\u2029]/g, "\n");
  const values = new Map<string, string>();
  let at = 0;

  function take(pattern: RegExp): RegExpExecArray | null {
    const match = new RegExp(pattern).exec(text.slice(at));
    at += match?.[0].length ?? 0;
    return match;
  }

  while (at < text.length) {
    if (take(NO_SETTING)) continue;
    const place = `${path}, line ${text.slice(0, at).split("\n").length}`;
    const name = take(NAME)?.[1];
    if (!name) throw new ConfigError(place, "write NAME=value, or start the line with # for a comment.");
    const quoted = take(QUOTED);
    const value = quoted
      ? (quoted[1]?.replace(/\\(["\\n])/g, (_, mark) => (mark === "n" ? "\n" : mark)) ??
        quoted[2] ??
        quoted[3])
      : take(BARE)?.[1]
          ?.replace(/(\s#|^#\s).*/, "")
          .trim();
    if (value === undefined) {
      throw new ConfigError(
        place,
        `put the whole value of ${name} between two straight quotes, or use none.`,
      );
    }
    if (/[\uFFFD\0]/.test(value))
      throw new ConfigError(place, `${name} is not readable. Save the file as UTF-8.`);
    values.set(name, value);
  }
  return Object.fromEntries(values);
}
