import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { freshDatabaseUrl, startServer, type TestServer } from "../../support/servers.ts";
import { type App, useApps } from "./app.ts";
import { FLOWS } from "./flows.ts";
import { expectStatus, login, newEmail, register, statusesOf, times } from "./people.ts";
import {
  eventually,
  expectService,
  expectUnavailable,
  resident,
  startTraffic,
  TIMEOUT_MS,
} from "./traffic.ts";

const apps = useApps();

describe.each(["postgres", "mariadb"] as const)("%s", (kind) => {
  let server: TestServer;
  let database: string;
  let patient: App;
  beforeAll(async () => {
    server = await startServer(kind);
    database = await freshDatabaseUrl(kind, server.url);
    patient = await apps.startShared({ database, poolSize: 1 });
    return () => server.stop();
  });

  test("a pool of one connection serves many visitors at once", async () => {
    const visits = times(12, async () => {
      const [email, client] = [newEmail(), patient.client()];
      const answers = [
        await register(client, email),
        await register(client, email),
        await login(client, email),
      ];
      return statusesOf([...answers, await client.api("DELETE /me")]);
    });
    expect(await Promise.all(visits)).toEqual(times(12, () => [200, 200, 201, 409]));
    expect(await patient.ask("errors")).toEqual([]);
  });

  test("killing the app during writes loses none that it acknowledged", async () => {
    const app = await apps.start({ database });
    const traffic = startTraffic(app);
    await traffic.flowing();
    await Promise.all([app.kill(), traffic.stop()]);
    await app.start();
    await traffic.expectNothingLost();
  });

  test("killing the database during writes loses none, and the same app serves again", async () => {
    const app = await apps.start({ database, poolSize: 3 });
    const { client } = await resident(app);
    const traffic = startTraffic(app);
    await traffic.flowing();
    await server.kill();
    await traffic.stop();
    expectUnavailable(await client.get("/dashboard"));
    await server.restart();
    await expectService(app, client);
    await traffic.expectNothingLost();
  });

  test.each([1, 10])(
    "while it hangs every request ends, and costs no session or link (pool of %i)",
    async (poolSize) => {
      const app = await apps.start({ database, poolSize, timeoutMs: TIMEOUT_MS });
      const { email, client: earlier } = await resident(patient);
      const client = app.client(earlier);
      await expectService(app, client);
      const reset = await FLOWS.reset.prepare(patient);
      const [stranger, resetter] = [app.client(), app.client()];
      onTestFinished(() => server.resume());
      await server.pause();
      const requests = [
        ...times(12, () => login(stranger, email)),
        client.get("/dashboard"),
        client.api("/logout"),
        reset.act(resetter),
      ];
      for (const answer of await Promise.all(requests)) expectUnavailable(answer);
      await server.resume();
      await expectService(app, client);
      await expectStatus(stranger.get("/dashboard"), 401);
      await expectStatus(reset.act(reset.client));
    },
  );

  test("an app that starts while the database is down serves once it is up", async () => {
    const empty = await freshDatabaseUrl(kind, server.url);
    await server.kill();
    const app = await apps.start({ database: empty, timeoutMs: TIMEOUT_MS });
    expectUnavailable(await register(app.client(), newEmail()));
    await server.restart();
    await eventually(async () => (await register(app.client(), newEmail())).status).toBe(201);
  });
});
