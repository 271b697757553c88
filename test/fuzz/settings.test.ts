import assert from "node:assert/strict";
import { createAuth } from "doorward";
import { configFromEnv } from "doorward/env-workers";
import { sqlite } from "doorward/sqlite";
import { testMailbox } from "doorward/testing";
import fc from "fast-check";
import { parseEnvFile } from "../../src/config/env/file-format.ts";
import { envKeys, envValue } from "../../src/config/env/variables.ts";
import { ConfigError } from "../../src/errors.ts";
import { SECRET } from "../support/app.ts";
import { holds, holdsWith } from "./check.ts";
import { FOREIGN, LETTERS, MARKS, nearly, PIECES, textOf } from "./text.ts";

const VISIBLE = [...LETTERS, ...MARKS, ...FOREIGN];
const without = (marks: string) => VISIBLE.filter((piece) => !marks.includes(piece));
const word = textOf(without(" \"'`#,"), 8, 1);

/** A value, and one way to write it. */
const written = fc.oneof(
  fc.tuple(word, fc.constantFrom("", "#", " ", "'"), word).map((parts) => [parts.join(""), parts.join("")]),
  textOf(without("'")).map((value) => [value, `'${value}'`]),
  textOf([...VISIBLE, "\n"]).map((value) => [value, JSON.stringify(value)]),
);
const settings = fc.uniqueArray(
  fc.record({
    name: textOf([..."AB_"], 3, 1),
    value: written,
    before: fc.constantFrom("", "  ", "export ", "\n", "# it's a comment\n"),
    equals: fc.constantFrom("=", " = "),
    after: fc.constantFrom("", " ", " # a comment"),
  }),
  { selector: ({ name }) => name, minLength: 1, maxLength: 4 },
);
const envFile = settings.map((lines) => ({
  text: lines
    .map(({ before, name, equals, value, after }) => before + name + equals + value[1] + after)
    .join("\n"),
  values: Object.fromEntries(lines.map(({ name, value }) => [name, value[0]])),
}));

holds(
  "a .env file gives back the values that were written, in any encoding and with any line ending",
  { cases: 25_000 },
  fc.tuple(
    envFile,
    fc.constantFrom("\n", "\r\n"),
    fc.constantFrom("", "\ufeff"),
    fc.constantFrom("utf8", "utf16le"),
  ),
  ([{ text, values }, ending, mark, encoding]) => {
    const bytes = Buffer.from(mark + text.replaceAll("\n", ending), encoding as BufferEncoding);
    assert.deepEqual(parseEnvFile(bytes, ".env"), values);
  },
);

holds(
  "a damaged .env file is refused by its line without showing a value, or loses no later setting",
  { cases: 25_000, reaches: ["read", "refused"] },
  nearly(envFile.map(({ text }) => text)),
  (text, reach) => {
    let values: Record<string, string>;
    try {
      values = parseEnvFile(Buffer.from(`# settings\n${text}\nLAST=hidden\n`), ".env");
    } catch (error) {
      assert.ok(error instanceof ConfigError);
      assert.match(error.setting, /^\.env, line \d+$/);
      assert.doesNotMatch(error.message, /hidden/);
      return reach("refused");
    }
    assert.equal(values.LAST, "hidden");
    reach("read");
  },
);

holds(
  "a variable is read without the quotes, comment or CR that a loader left in it",
  { cases: 30_000 },
  fc.tuple(
    word,
    fc.constantFrom("", "#"),
    fc.constantFrom("", '"', "'"),
    fc.constantFrom("", "\r", " # note"),
  ),
  ([text, inner, quote, after]) => {
    const value = `${text}${inner}${"k".repeat(32)}`;
    const env = { NAME: quote + value + quote + after };
    assert.deepEqual([envValue(env, "NAME"), envKeys(env, "NAME")], [value, value]);
  },
);

const GOOD: Record<string, string> = {
  APP_URL: "https://app.example:8443",
  CRYPTO_KEY: `base64:${Buffer.alloc(32, 9).toString("base64")}`,
  CRYPTO_CIPHER: "AES-256-GCM",
  SESSION_DRIVER: "cookie",
  SESSION_NAME: "sid",
  SESSION_LIFETIME: "120",
  SESSION_PATH: "/",
  SESSION_SAME_SITE: "lax",
  SESSION_HTTP_ONLY: "true",
  COOKIE_DOMAIN: "app.example",
  AUTH_GUARD: "web",
  AUTH_MODEL: "User",
  AUTH_RATE_LIMIT: "false",
  AUTH_BCRYPT_COST: "4",
  AUTH_TRUSTED_PROXIES: "10.0.0.0/8, fd00::/8",
  AUTH_TRUSTED_ORIGINS: "https://shop.example",
  MAIL_FROM: "Example <no-reply@app.example>",
};

holdsWith(
  "a changed variable stops start-up by its name, or gives an app that sets a well-formed cookie",
  { cases: 8000, quickCases: 200, reaches: ["refused", "started"] },
  fc
    .constantFrom(...Object.keys(GOOD))
    .chain((name) => fc.tuple(fc.constant(name), nearly(fc.constant(GOOD[name]!)))),
  () => {
    const own = { store: sqlite(":memory:"), mail: { mailer: testMailbox() }, autoMigrate: false };
    return async ([name, value], reach) => {
      const options = await configFromEnv({ ...GOOD, [name]: value }, own).catch((error) => error);
      if (options instanceof Error) {
        assert.ok(options instanceof ConfigError, options);
        // A cookie's domain is judged against the app's address, so either can be at fault.
        assert.ok([name, name === "APP_URL" && "COOKIE_DOMAIN"].includes(options.setting), options);
        assert.ok(!options.message.includes(GOOD.CRYPTO_KEY!.slice(-16, -4)));
        return reach("refused");
      }
      const form = createAuth(options).wrap((request) => new Response(request.auth.csrfToken()));
      const [cookie = ""] = (await form(new Request("https://app.example/"))).headers.getSetCookie();
      assert.match(
        cookie,
        /^[\w!#$%&'*+.^`|~-]+=[\w-]+; Max-Age=\d+; Path=\/[!-:<-~]*(; Domain=[\w.-]+)?; HttpOnly(; Secure)?; SameSite=Lax$/,
      );
      reach("started");
    };
  },
);

const OPTIONS =
  `store secret baseUrl runtime features appName basePath pagesPath session session.driver session.idleMs
  session.freshMs session.cookie session.cookie.name session.cookie.domain password password.policy password.hasher
  password.policy.minLength password.policy.specialChars password.pepper password.bcryptCost mail registration lockout
  lockout.lockMs rateLimit rateLimit.counters csrf trustedOrigins trustedProxies guards guards.staff defaultGuard onError
  clock misspelt`.split(/\s+/);
const simple = fc.oneof(
  textOf(PIECES, 4),
  fc.constantFrom(null, true, false, 0, -1, 1.5, 12, Number.NaN, 1e300, {}),
);

holdsWith(
  "an option of any type is accepted or refused by its name, and never crashes start-up",
  { cases: 15_000, quickCases: 400, reaches: ["refused", "started"] },
  fc.tuple(fc.constantFrom(...OPTIONS), fc.oneof(simple, fc.array(simple, { maxLength: 2 }))),
  () => {
    const good = { store: sqlite(":memory:"), secret: SECRET, baseUrl: "https://app.example" };
    return ([path, value], reach) => {
      const names = path.split(".");
      const change = names.reduceRight<unknown>((inner, name) => ({ [name]: inner }), value) as object;
      try {
        createAuth({ ...good, ...change });
        reach("started");
      } catch (error) {
        assert.ok(error instanceof ConfigError && error.setting.startsWith(names[0]!), error as Error);
        assert.ok(!error.message.includes(SECRET));
        reach("refused");
      }
    };
  },
);
