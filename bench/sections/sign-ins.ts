import { availableParallelism } from "node:os";
import bcrypt from "bcrypt";
import { inParallel } from "../contestant/visitors.ts";
import type { Contestant } from "../runner/contestant.ts";
import type { Lab } from "../runner/lab.ts";
import { type Report, type Target, table } from "../runner/report.ts";
import { interleave, median, spread } from "../runner/statistics.ts";
import { type Database, PASSWORD } from "../sites/site.ts";

const ROUNDS = 3;
const ROUND_MS = 2000;
const CLIENTS = 2 * availableParallelism();

async function nativePerSecond(hash: string): Promise<number> {
  const startMs = performance.now();
  const count = await inParallel(
    CLIENTS,
    () => performance.now() - startMs < ROUND_MS,
    async () => {
      if (!(await bcrypt.compare(PASSWORD, hash))) throw new Error("bcrypt refused the password.");
    },
  );
  return (count * 1000) / (performance.now() - startMs);
}

export async function signIns(lab: Lab): Promise<Report> {
  const hash = await bcrypt.hash(PASSWORD, 12);
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const name of ["Postgres", "SQLite"]) {
    const [ours, peer] = await lab.pair({ database: name.toLowerCase() as Database });
    await Promise.all(
      [ours, peer].map(async (contestant) => {
        await contestant.ask("enter", 200);
        await contestant.ask("register");
        await contestant.ask("checks", 16, 2000);
        await contestant.ask("signIns", CLIENTS, 500);
      }),
    );
    const both = (run: (contestant: Contestant) => Promise<number>) => ({
      ours: () => run(ours),
      peer: () => run(peer),
    });
    const oneMs = await interleave(
      ROUNDS,
      both(async (each) => 1000 / (await each.ask("signIns", 1, 300)).perSecond),
    );
    const p95Ms = await interleave(
      ROUNDS,
      both((each) => each.ask("checkP95MsWhileSigningIn", ROUND_MS)),
    );
    const rates = await interleave(5, {
      ...both(async (each) => (await each.ask("signIns", CLIENTS, ROUND_MS)).perSecond),
      native: () => nativePerSecond(hash),
    });
    rows.push(
      [`${name}: one sign-in`, spread(oneMs.ours, " ms"), spread(oneMs.peer, " ms"), ""],
      [
        `${name}: p95 of a check while four sign in`,
        spread(p95Ms.ours, " ms"),
        spread(p95Ms.peer, " ms"),
        "",
      ],
      [`${name}: sign-ins a second`, spread(rates.ours), spread(rates.peer), spread(rates.native)],
    );
    targets.push(
      {
        measure: `p95 of a check while four sign in, against one sign-in: ${name}`,
        value: (100 * median(p95Ms.ours)) / median(oneMs.ours),
        unit: "%",
        atMost: 10,
      },
      {
        measure: `Sign-ins a second against native bcrypt alone: ${name}`,
        value: median(rates.ours) / median(rates.native),
        unit: "×",
        atLeast: 0.8,
      },
    );
  }
  const head = ["", "Doorward", "Better Auth with native `bcrypt`", "Native `bcrypt` alone"];
  return { title: "Signing in, at bcrypt cost 12", body: table(head, rows), targets };
}
