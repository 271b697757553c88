import { execFileSync } from "node:child_process";
import { program } from "../runner/build.ts";
import { ENV } from "../runner/contestant.ts";
import type { Lab } from "../runner/lab.ts";
import { type Report, type Target, table } from "../runner/report.ts";
import { figure, interleave, median, spread } from "../runner/statistics.ts";
import type { Database, Library } from "../sites/site.ts";

/** Each run is a new process, on a database that already has its tables and the session. */
async function starter(lab: Lab, library: Library, database: Database): Promise<() => Promise<number>> {
  const setup = await lab.setup(library, { database });
  const contestant = lab.start(setup);
  const [visitor] = await contestant.ask("enter", 1);
  await contestant.stop();
  const command = [program("cold-start"), JSON.stringify({ setup, visitor })];
  return async () => Number(execFileSync(process.execPath, command, { env: ENV, timeout: 60_000 }));
}

export async function coldStart(lab: Lab): Promise<Report> {
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const name of ["Postgres", "SQLite"]) {
    const database = name.toLowerCase() as Database;
    const { ours, peer } = await interleave(11, {
      ours: await starter(lab, "doorward", database),
      peer: await starter(lab, "better-auth", database),
    });
    const value = median(ours) / median(peer);
    rows.push([name, spread(ours, " ms"), spread(peer, " ms"), `${figure(value)}×`]);
    targets.push({ measure: `Cold start against Better Auth: ${name}`, value, unit: "×", atMost: 1 / 3 });
  }
  return {
    title: "Cold start: import, create, first check",
    body: table(["", "Doorward", "Better Auth", "Ratio"], rows),
    targets,
  };
}
