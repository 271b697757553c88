import { Failure } from "../failure.ts";

/** Each field with its other spellings, which are compared without case, spaces or punctuation. */
const SPELLINGS = {
  id: ["userid", "uid", "uuid"],
  email: ["emailaddress", "mail", "mailaddress", "useremail", "primaryemail", "emailadresse"],
  password_hash: ["password", "hash", "hashedpassword", "encryptedpassword", "passworddigest", "pwhash"],
  name: ["fullname", "displayname"],
  email_verified: ["verified", "isverified", "isemailverified", "confirmed", "emailconfirmed"],
  email_verified_at: ["verifiedat", "confirmedat", "emailconfirmedat"],
  profile_picture: ["picture", "image", "avatar", "avatarurl"],
  created_at: [
    "created",
    "createdon",
    "createddate",
    "datecreated",
    "datejoined",
    "insertedat",
    "registeredat",
  ],
  last_login_at: ["lastlogin", "lastsigninat"],
  disabled_at: ["bannedat", "deletedat"],
  disabled: ["isdisabled", "banned", "blocked"],
  active: ["isactive", "enabled"],
  two_factor_enabled: ["2faenabled", "mfaenabled", "totpenabled", "otprequiredforlogin"],
  grants: [],
  password_history: [],
  credentials: [],
  recovery_code_hashes: [],
} satisfies Record<string, string[]>;

export type Field = keyof typeof SPELLINGS;
export type Fields = Partial<Record<Field, unknown>>;

const FIELDS = Object.keys(SPELLINGS) as Field[];
const MAX_REMEMBERED = 200;

function simplified(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** Tells which field each of a file's headings, or a JSON record's keys, stands for. */
export class Columns {
  /** The fields that the file has shown a column for, and the headings that stand for none. */
  readonly found = new Set<Field>();
  readonly ignored = new Set<string>();
  readonly #chosen = new Map<Field, string>();
  readonly #fieldBySpelling = new Map<string, Field>();
  readonly #layouts = new Map<string, (Field | undefined)[]>();

  /** Each choice is `field=Heading`, or `field=` to read nothing into the field. */
  constructor(choices: string[]) {
    for (const choice of choices) {
      const [, name, heading = ""] = /^([^=]*)=(.*)$/s.exec(choice) ?? [];
      const field = FIELDS.find((each) => each === name);
      if (!field) {
        throw new Failure("usage", `Write --column FIELD=HEADING. The fields are ${FIELDS.join(", ")}.`);
      }
      this.#chosen.set(field, heading);
    }
    for (const field of FIELDS.filter((each) => !this.#chosen.has(each))) {
      for (const spelling of [simplified(field), ...SPELLINGS[field]])
        this.#fieldBySpelling.set(spelling, field);
    }
    for (const [field, heading] of this.#chosen) {
      if (heading) this.#fieldBySpelling.set(simplified(heading), field);
    }
  }

  fieldOf(heading: string): Field | undefined {
    return this.#fieldBySpelling.get(simplified(heading));
  }

  /** The field at each position. */
  layout(headings: string[], line: number): (Field | undefined)[] {
    const key = JSON.stringify(headings);
    const layout = this.#layouts.get(key) ?? headings.map((heading) => this.#place(heading, headings, line));
    if (this.#layouts.size < MAX_REMEMBERED) this.#layouts.set(key, layout);
    return layout;
  }

  fieldsOf(record: object, line: number): Fields {
    return toFields(this.layout(Object.keys(record), line), Object.values(record));
  }

  /** An import changes no existing user, so one that overlooked the hashes could not be mended by another. */
  checkComplete(): void {
    for (const [field, heading] of this.#chosen) {
      if (heading && !this.found.has(field))
        throw new Failure("file", `The file has no column "${heading}".`);
    }
    if (!this.found.has("email")) {
      throw new Failure("file", "The file has no email column. Name it with --column email=HEADING.");
    }
    if (!this.found.has("password_hash") && !this.#chosen.has("password_hash")) {
      throw new Failure(
        "file",
        "The file has no password_hash column. Name it with --column password_hash=HEADING, or give --column password_hash= to import users without passwords.",
      );
    }
  }

  #place(heading: string, headings: string[], line: number): Field | undefined {
    const field = this.fieldOf(heading);
    const rivals = field ? headings.filter((each) => this.fieldOf(each) === field) : [];
    const exact = rivals.filter((each) => simplified(each) === simplified(field ?? ""));
    if (rivals.length > 1 && exact.length !== 1) {
      throw new Failure(
        "file",
        `Line ${line}: the columns "${rivals.join('" and "')}" could each be ${field}. Rename one, or choose with --column ${field}=HEADING.`,
      );
    }
    if (field && (rivals.length === 1 || exact[0] === heading)) {
      this.found.add(field);
      return field;
    }
    if (heading && this.ignored.size < MAX_REMEMBERED) this.ignored.add(heading.slice(0, 40));
    return undefined;
  }
}

export function toFields(layout: (Field | undefined)[], values: unknown[]): Fields {
  const fields: Fields = {};
  for (const [index, field] of layout.entries()) if (field) fields[field] = values[index];
  return fields;
}
