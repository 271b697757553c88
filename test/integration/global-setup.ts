import { SERVER_VARIABLES, startServer } from "../support/servers.ts";
import { D1_VARIABLE, startD1Server } from "../support/servers-d1.ts";

const SERVERS = {
  postgres: { variable: SERVER_VARIABLES.postgres, start: () => startServer("postgres") },
  mariadb: { variable: SERVER_VARIABLES.mariadb, start: () => startServer("mariadb") },
  redis: { variable: SERVER_VARIABLES.redis, start: () => startServer("redis") },
  d1: { variable: D1_VARIABLE, start: startD1Server },
};

/** Starts each server that the environment does not name. DOORWARD_TEST_SERVERS, a list, narrows them for a quick run. */
export default async function startServers(): Promise<() => Promise<void>> {
  const wanted = process.env.DOORWARD_TEST_SERVERS?.split(",") ?? Object.keys(SERVERS);
  const outcomes = await Promise.allSettled(
    Object.entries(SERVERS)
      .filter(([kind, { variable }]) => wanted.includes(kind) && !process.env[variable])
      .map(async ([, { variable, start }]) => {
        const server = await start();
        process.env[variable] = server.url;
        return server;
      }),
  );

  async function stopServers(): Promise<void> {
    await Promise.all(outcomes.map((outcome) => outcome.status === "fulfilled" && outcome.value.stop()));
  }

  const failure = outcomes.find((outcome) => outcome.status === "rejected");
  if (!failure) return stopServers;
  await stopServers();
  throw failure.reason;
}
