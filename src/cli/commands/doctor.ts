import type { Command } from "../command.ts";
import { readSettings } from "../database.ts";
import { examine } from "../doctor-checks.ts";

export const doctor: Command = {
  name: "doctor",
  operands: [],
  summary: "check the database, secret, cookie, proxy and mail settings",
  options: { strict: { help: "fail on warnings too" } },
  async run(call) {
    const { output } = call;
    const env = readSettings(call);
    const counts = { ok: 0, warning: 0, failure: 0 };
    output.beginList("checks");
    for await (const finding of examine(env)) {
      counts[finding.status]++;
      await output.item(finding, `${finding.status.padEnd(9)}${finding.check.padEnd(10)}${finding.message}`);
    }
    const healthy = counts.failure === 0 && !(call.has("strict") && counts.warning > 0);
    output.result({ healthy });
    return healthy ? "done" : "refused";
  },
};
