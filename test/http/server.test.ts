import { once } from "node:events";
import { request as httpRequest, type IncomingMessage, type RequestOptions } from "node:http";
import { json } from "node:stream/consumers";
import type { AuthOptions } from "doorward";
import { node, serve } from "doorward/node";
import { settled, signInAs } from "doorward/testing";
import { expect, onTestFinished, test } from "vitest";
import { appsOnOneStore, cookieLine, login, signal, whoIs } from "../accounts/setup.ts";
import { EMAIL, HOUR, PASSWORD } from "../support/app.ts";
import { BASE_URL, Client } from "../support/client.ts";

const open = appsOnOneStore();

async function listening(options: Partial<AuthOptions> = {}) {
  const app = await open({ runtime: node({ hashThreads: 1 }), ...options });
  const serving = { port: 0, handleSignals: false, shutdownTimeoutMs: 100 };
  const server = serve((request, bindings) => app.fetch(request, bindings), serving);
  onTestFinished(() => server.close());
  const url = await server.ready;
  /** A request whose headers and body are the test's to write, as `fetch` would not allow. */
  const raw = (path: string, init: RequestOptions) => {
    const request = httpRequest(url, { path, agent: false, ...init }).on("error", () => {});
    const answered = new Promise<IncomingMessage>((resolve) =>
      request.on("response", resolve).on("upgrade", resolve),
    );
    return { request, answered };
  };
  const ask = (path: string, init: RequestOptions, body?: object) => {
    const { request, answered } = raw(path, init);
    request.end(body && JSON.stringify(body));
    return answered;
  };
  return Object.assign(app, { url, raw, ask });
}

test("a client signs in and out, and the session has the socket's address", async () => {
  const app = await listening();
  await app.addUser();
  const client = new Client(fetch, app.url);
  client.headers["x-forwarded-for"] = "198.51.100.1";
  expect((await login(client)).body.session.ip_address).toBe("127.0.0.1");
  expect([...client.cookies.keys(), await whoIs(client)]).toEqual([
    "doorward_session",
    "doorward_device",
    EMAIL,
  ]);
  await client.api("/logout");
  expect(await whoIs(client)).toBeNull();
});

test.each([
  [{ "transfer-encoding": "chunked" }, 70_000],
  [{ "content-length": "1000000000" }, 10],
])("an oversized body with %j gets its 413 while it is still being sent", async (headers, sentBytes) => {
  const app = await listening();
  const { request, answered } = app.raw("/api/auth/login", { method: "POST", headers });
  request.write("x".repeat(sentBytes));
  const answer = await answered;
  expect([answer.statusCode, await json(answer)]).toMatchObject([413, { code: "payload_too_large" }]);
  request.destroy();
});

test("a client that hangs up in mid-body changes nothing and raises no error", async () => {
  const app = await listening();
  const [arrived, ended] = [signal(), signal()];
  app.fetch = (request, bindings) => {
    arrived.fire();
    return app.auth.handler(request, bindings).finally(ended.fire);
  };
  const { request } = app.raw("/api/auth/register", {
    method: "POST",
    headers: { "content-type": "application/x-www-form-urlencoded" },
  });
  request.write(`email=${EMAIL}&password=${PASSWORD}`);
  await arrived.fired;
  request.destroy();
  await ended.fired;
  expect([await app.auth.store.countUsers(), app.errors]).toEqual([0, []]);
  expect((await app.ask("/api/auth/me", {})).statusCode).toBe(401);
});

test("a stream that gets our cookie stays a stream, and is cancelled when the client leaves", async () => {
  const app = await listening();
  const { headers } = await signInAs(app.auth, EMAIL);
  app.clock.advance(HOUR);
  const cancelled = signal();
  app.fetch = app.auth.require(() => {
    const start = (controller: ReadableStreamDefaultController) =>
      controller.enqueue(Buffer.from("data: 1\n\n"));
    return new Response(new ReadableStream({ start, cancel: cancelled.fire }), {
      headers: { "content-type": "text/event-stream" },
    });
  });
  const answer = await app.ask("/events", { headers });
  expect(answer.headers["set-cookie"]).toEqual([expect.stringContaining(headers.cookie)]);
  expect(String((await once(answer, "data"))[0])).toBe("data: 1\n\n");
  answer.destroy();
  await cancelled.fired;
});

test("a response fetched from elsewhere gets our cookie", async () => {
  const [app, upstream] = [await listening(), await listening()];
  upstream.fetch = () => new Response("relayed", { headers: { "set-cookie": "a=1" } });
  const { headers } = await signInAs(app.auth, EMAIL);
  app.clock.advance(HOUR);
  app.fetch = app.auth.require(() => fetch(upstream.url));
  const answer = await fetch(app.url, { headers });
  expect([await answer.text(), answer.headers.getSetCookie()]).toEqual([
    "relayed",
    ["a=1", cookieLine(answer)],
  ]);
});

test("a WebSocket handshake that relies on the cookie must come from a trusted origin", async () => {
  const app = await listening();
  const session = (await signInAs(app.auth, EMAIL)).headers;
  app.clock.advance(HOUR);
  const upgrade = { connection: "Upgrade", upgrade: "WebSocket" };
  app.fetch = app.auth.wrap(() => new Response(null, { status: 101, headers: upgrade }));
  const shake = async (headers: object) => {
    const answer = await app.ask("/socket", { headers: { ...upgrade, ...headers } });
    answer.socket.destroy();
    return [answer.statusCode, answer.headers["set-cookie"]];
  };
  const foreign = { origin: "https://elsewhere.example" };
  expect(await shake({ ...session, ...foreign })).toEqual([403, undefined]);
  for (const headers of [{ ...session, origin: BASE_URL }, session, foreign]) {
    expect(await shake(headers)).toEqual([101, undefined]);
  }
});

test("links, the origin check and Secure come from baseUrl, whatever the headers claim", async () => {
  const app = await listening({ trustedProxies: ["127.0.0.1"] });
  await app.addUser();
  const host = "forged.example";
  const headers = {
    host,
    "x-forwarded-host": host,
    "x-forwarded-proto": "https",
    forwarded: `host=${host};proto=https`,
  };
  const post = (path: string, more = {}) =>
    app.ask(
      `/api/auth${path}`,
      { method: "POST", headers: { ...headers, ...more } },
      { email: EMAIL, password: PASSWORD },
    );

  await post("/forgot-password");
  await settled(app.auth);
  expect(app.mailbox.lastTo(EMAIL).url).toMatch(
    /^http:\/\/localhost:4000\/auth\/reset-password\?token=[\w-]{43}$/,
  );
  expect((await post("/login")).headers["set-cookie"]![0]).toMatch(/^doorward_session=(?!.*Secure)/);
  expect((await post("/login", { origin: `http://${host}` })).statusCode).toBe(403);
});

test("neither a raw path nor a Host header reaches past an exclusion", async () => {
  const app = await listening();
  app.fetch = app.auth.require(() => new Response(), { exclude: ["/public/*"] });
  expect((await app.ask("/public/a", {})).statusCode).toBe(200);
  for (const path of ["/public/../admin", "/public/%2e%2e/admin", "/public\\..\\admin", "//public/a"]) {
    expect([400, 401], path).toContain((await app.ask(path, {})).statusCode);
  }
  for (const host of ["localhost/public", "localhost/public/?", "localhost/public/#"]) {
    expect([400, 401], host).toContain((await app.ask("/admin", { headers: { host } })).statusCode);
  }
});
