import { type ChildProcess, spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { hashSuite } from "./hash-suite.ts";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const COMMANDS = {
  node: [process.execPath, "--import", "tsx"],
  bun: [path("../../runtimes/node_modules/.bin/bun")],
  deno: [path("../../runtimes/node_modules/deno/deno"), "run", "--no-lock", "-RNES"],
};

const children: ChildProcess[] = [];
afterAll(() => {
  for (const child of children) child.kill("SIGKILL");
});

function start(name: keyof typeof COMMANDS, ...mode: string[]) {
  const [command, ...flags] = COMMANDS[name];
  const child = spawn(command!, [...flags, path("server.ts"), name, ...mode], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1" },
  });
  children.push(child);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const printed = (pattern: RegExp) =>
    vi.waitFor(() => pattern.exec(output)?.[0] ?? expect.fail(output), { timeout: 30_000 });
  return {
    child,
    printed,
    url: () => printed(/http:\/\/127\.0\.0\.1:\d+/),
    ended: new Promise<{ code: number | null; lines: string[] }>((resolve) =>
      child.on("close", (code) => resolve({ code, lines: output.trim().split("\n") })),
    ),
  };
}

describe.each(["node", "bun", "deno"] as const)("on %s", (name) => {
  let url: string;
  beforeAll(async () => {
    url = await start(name, "patient").url();
  });

  if (name !== "node") hashSuite(() => url);

  test("the client address is the socket's", async () => {
    const response = await fetch(url, { headers: { "CF-Connecting-IP": "203.0.113.1" } });
    expect(await response.text()).toBe("127.0.0.1");
  });

  test("a port in use stops start-up", async () => {
    const { code, lines } = await start(name, "patient", new URL(url).port).ended;
    expect(code).toBe(1);
    expect(lines.join()).toMatch(/in use/i);
  });

  test("a hash keeps the process alive, and idle threads and timers do not", async () => {
    expect(await start(name, "script").ended).toEqual({ code: 0, lines: [expect.stringMatching(/^\$dw1/)] });
  });

  test("SIGTERM lets a request finish, then shuts down", async () => {
    const server = start(name, "patient");
    const base = await server.url();
    const slow = fetch(`${base}/slow`);
    await server.printed(/received/);
    await fetch(base, { method: "POST", body: JSON.stringify({ hasher: "argon2id", password: "one" }) });
    server.child.kill("SIGTERM");
    expect(await (await slow).text()).toBe("finished");
    expect(await server.ended).toEqual({ code: 0, lines: [base, "received", "answered", "shut down"] });
  });

  test("SIGINT cuts off a request that outlasts the timeout", async () => {
    const server = start(name, "impatient");
    const base = await server.url();
    const stuck = fetch(`${base}/stuck`).then(
      (response) => response.ok,
      () => false,
    );
    await server.printed(/received/);
    server.child.kill("SIGINT");
    expect(await server.ended).toEqual({ code: 0, lines: [base, "received", "shut down"] });
    expect(await stuck).toBe(false);
  });
});
