import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import type { Lab } from "../runner/lab.ts";
import { type Report, table } from "../runner/report.ts";
import { type Library, PASSWORD } from "../sites/site.ts";

/** Long enough for background work to reach the database. */
const SETTLE_MS = 100;
const ROUNDS = 4;

/** Stands before Postgres, and counts the times that a client speaks after having been answered. */
async function countingProxy(lab: Lab, location: string): Promise<{ location: string; count(): number }> {
  const url = new URL(location);
  const port = Number(url.port);
  let count = 0;
  const proxy = createServer({ noDelay: true }, (client) => {
    const server = connect({ host: url.hostname, port, noDelay: true });
    let isAnswered = true;
    client.on("data", () => {
      if (isAnswered) count++;
      isAnswered = false;
    });
    server.on("data", () => {
      isAnswered = true;
    });
    client.on("error", () => server.destroy()).pipe(server);
    server.on("error", () => client.destroy()).pipe(client);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  lab.defer(() => proxy.close());
  url.port = String((proxy.address() as AddressInfo).port);
  return { location: url.href, count: () => count };
}

/** The fewest of several rounds, which leaves out connecting and the first use of a statement. */
async function tripsByFlow(lab: Lab, library: Library): Promise<Map<string, number>> {
  const setup = await lab.setup(library, { database: "postgres" });
  const proxy = await countingProxy(lab, setup.location);
  const site = lab.start({ ...setup, location: proxy.location });
  await site.ask("enter", 0);
  const trips = new Map<string, number>();

  async function flow(
    name: string,
    paths: [ours: string, peer: string],
    body?: object,
    cookie?: string,
  ): Promise<string> {
    const path = paths[library === "doorward" ? 0 : 1];
    const before = proxy.count();
    const answer = await site.ask("call", {
      path: path.startsWith("/") ? path : `/api/auth/${path}`,
      body,
      cookie,
    });
    let seen: number;
    do {
      seen = proxy.count();
      await sleep(SETTLE_MS);
    } while (proxy.count() > seen);
    trips.set(name, Math.min(trips.get(name) ?? Infinity, proxy.count() - before));
    return answer.cookie;
  }

  let token = "";
  for (let round = 0; round < ROUNDS; round++) {
    const email = `member.${round}@example.com`;
    const changed = `${PASSWORD}, changed`;
    const reset = `${PASSWORD}, reset`;
    await flow("Register", ["register", "sign-up/email"], { email, password: PASSWORD, name: "Ada" });
    let cookie = await flow("Sign in", ["login", "sign-in/email"], { email, password: PASSWORD });
    await flow("Check a session", ["/private", "/private"], undefined, cookie);
    await flow("List sessions", ["sessions", "list-sessions"], undefined, cookie);
    const change = {
      ...{ current_password: PASSWORD, new_password: changed },
      ...{ currentPassword: PASSWORD, newPassword: changed, revokeOtherSessions: true },
    };
    cookie = await flow("Change the password", ["change-password", "change-password"], change, cookie);
    await flow("Sign out", ["logout", "sign-out"], {}, cookie);
    await flow("Ask for a reset", ["forgot-password", "request-password-reset"], { email });
    const spent = token;
    for (let tries = 0; token === spent && tries < 100; tries++) {
      await sleep(SETTLE_MS);
      token = (await site.ask("call", { path: "/mailed-token" })).text;
    }
    await flow("Reset the password", ["reset-password", "reset-password"], {
      token,
      new_password: reset,
      newPassword: reset,
    });
  }
  return trips;
}

export async function roundTrips(lab: Lab): Promise<Report> {
  const [ours, peer] = await Promise.all([tripsByFlow(lab, "doorward"), tripsByFlow(lab, "better-auth")]);
  const rows = [...ours].map(([name, count]) => [name, count, peer.get(name) ?? ""]);
  return { title: "Round trips to Postgres", body: table(["", "Doorward", "Better Auth"], rows) };
}
