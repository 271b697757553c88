import type { Command, Invocation } from "../command.ts";
import { type Env, hasTables, missingFile, readSettings, withDatabase } from "../database.ts";
import { Columns } from "../import/columns.ts";
import { type Destination, dryRun, intoStore } from "../import/destination.ts";
import { Importer, type Refusal, type Tally } from "../import/importer.ts";
import { openSource } from "../import/source.ts";
import { survey } from "../import/survey.ts";
import { DATE_ORDERS } from "../import/times.ts";
import { counted } from "../output.ts";

type Work = (destination: Destination) => Promise<void>;

function rehearse(env: Env, work: Work): Promise<void> {
  if (missingFile(env)) return work(dryRun(null));
  return withDatabase(env, {}, async ({ store }, { plain }) => {
    const hasUsers = (await hasTables(plain)) && (await store.listUsers({ limit: 1 })).length > 0;
    await work(dryRun(hasUsers ? store : null));
  });
}

function perform(env: Env, tally: Tally, work: Work): Promise<void> {
  return withDatabase(env, { creates: true }, async (context) => {
    try {
      await work(intoStore(context.store));
    } finally {
      if (tally.imported > 0) context.emit("users.imported", null, { ...tally });
    }
  });
}

function describe({ line, row, email, kind, cause }: Refusal, isDatabase: boolean): string {
  const place = isDatabase ? `rowid ${line}` : row > line ? `line ${line}, user ${row}` : `line ${line}`;
  return `${place}: ${kind}${email ? ` (${email})` : ""}: ${cause}`;
}

function summarise(tally: Tally, isDryRun: boolean): string[] {
  const number = (count: number): string => count.toLocaleString("en-US");
  const remarks: [count: number, remark: string][] = [
    [tally.without_password, "without a password."],
    [tally.dropped_second_factors, "without the second factor that they had."],
    [
      tally.unproved_addresses,
      "unverified: Idan marks them verified, but has no record of a proof. --trust-verified, on the first import, believes it.",
    ],
  ];
  return [
    `${counted(tally.rows, "row")}: ${number(tally.imported)} imported, ${number(tally.already_present)} already present, ${number(tally.refused)} refused.`,
    ...remarks.flatMap(([count, remark]) =>
      count > 0 ? `${counted(count, "user")} imported ${remark}` : [],
    ),
    ...(isDryRun ? ["This was a dry run: nothing was written."] : []),
  ];
}

async function runImport(call: Invocation): Promise<Tally> {
  const { output } = call;
  const columns = new Columns(call.texts("column"));
  const from = call.choice("from", ["auto", "idan", "better-auth"]) ?? "auto";
  const statedOrder = call.choice("date-order", DATE_ORDERS);
  const encoding = call.text("encoding");
  const env = readSettings(call);

  const source = await openSource(call.operands[0] ?? "", columns, { from, encoding });
  if (source.encoding === "windows-1252" && !encoding) {
    output.note("The file is not UTF-8, so it is read as Windows-1252. --encoding names another.");
  }
  const { rowCount, dateOrder } = await survey(source, columns, statedOrder, output);
  if (columns.ignored.size > 0) output.note(`Columns left out: ${[...columns.ignored].join(", ")}.`);

  const rules = {
    from: source.from,
    dateOrder,
    trustVerified: call.has("trust-verified"),
    dropSecondFactors: call.has("drop-second-factors"),
    nowMs: Date.now(),
  };
  const importer: Importer = new Importer(rules, rowCount, {
    onRefusal: (refusal) => output.item(refusal, describe(refusal, source.encoding === null)),
    onProgress: () =>
      output.progress(`${importer.tally.rows.toLocaleString("en-US")} of ${counted(rowCount, "row")}`),
  });
  const work: Work = (destination) => importer.run(source.rows(), destination);
  output.beginList("refusals");
  await (call.has("dry-run") ? rehearse(env, work) : perform(env, importer.tally, work));
  return importer.tally;
}

export const importUsers: Command = {
  name: "import",
  operands: ["FILE"],
  summary: "add users from CSV, JSON, JSON Lines or Idan's SQLite file",
  options: {
    from: {
      value: "SOURCE",
      help: "auto (the default), idan or better-auth: the program that made the hashes",
    },
    "dry-run": { help: "report what would happen, and write nothing" },
    column: {
      value: "FIELD=HEADING",
      repeats: true,
      help: "read a field from this column; FIELD= reads none",
    },
    "date-order": { value: "ORDER", help: "dmy or mdy: how to read 01/02/2024" },
    encoding: { value: "NAME", help: "the encoding of a file without a byte-order mark" },
    "trust-verified": { help: "believe Idan's email_verified even where it has no time" },
    "drop-second-factors": { help: "import users whose second factor cannot be carried over" },
  },
  async run(call) {
    const tally = await runImport(call);
    const isDryRun = call.has("dry-run");
    call.output.result({ dry_run: isDryRun, ...tally }, ...summarise(tally, isDryRun));
    return tally.refused > 0 ? "refused" : "done";
  },
};
