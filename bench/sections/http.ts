import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { promisify } from "node:util";
import { bundleWorker } from "../../test/budgets/worker.ts";
import { enterVisitors, USER_AGENT, type Visitor } from "../contestant/visitors.ts";
import { BENCH, builtPackage, ROOT } from "../runner/build.ts";
import type { Contestant } from "../runner/contestant.ts";
import { type Arrangement, type Lab, VISITOR_COUNT } from "../runner/lab.ts";
import { type Report, table } from "../runner/report.ts";
import { figure, interleave, median, spread } from "../runner/statistics.ts";
import { BASE_URL, type Library } from "../sites/site.ts";

interface Served {
  url: string;
  visitors: Visitor[];
}

const WORKERS: Record<Library, string> = {
  doorward: `import { cloudflare } from "doorward/cloudflare";
    import { d1 } from "doorward/d1";
    import { doorwardSite } from "./sites/doorward.ts";
    const open = (DB) => doorwardSite({ store: d1(DB), runtime: cloudflare() });`,
  "better-auth": `import { betterAuthSite } from "./sites/better-auth.ts";
    const open = (DB) => betterAuthSite({ database: DB });`,
};

/** Sends each visitor's request in turn. wrk cannot pair an answer with its request, so any visitor's address passes. */
function wrkScript(visitors: Visitor[]): string {
  return `local cookies = {${visitors.map(({ cookie }) => JSON.stringify(cookie))}}
    local requests, turn, threads = {}, 0, {}
    wrong = 0
    function setup(thread) table.insert(threads, thread) end
    function init()
      for i, cookie in ipairs(cookies) do
        requests[i] = wrk.format("GET", nil, { Host = wrk.headers.Host, Cookie = cookie, ["User-Agent"] = "${USER_AGENT}" })
      end
    end
    function request() turn = turn % #requests + 1; return requests[turn] end
    function response(status, headers, body)
      if status ~= 200 or not body:match("^%a+%.%d+@example%.com$") then wrong = wrong + 1 end
    end
    function done(summary, latency)
      local e = summary.errors
      print(string.format('{"perSecond":%f,"p99Ms":%f,"wrong":%d}', summary.requests / summary.duration * 1e6,
        latency:percentile(99) / 1000, threads[1]:get("wrong") + e.connect + e.read + e.write + e.timeout))
    end`;
}

async function onNode(lab: Lab, contestant: Contestant): Promise<Served> {
  const visitors = await contestant.ask("enter", VISITOR_COUNT);
  await lab.analyse();
  return { visitors, url: await contestant.ask("listen") };
}

async function onWorkerd(lab: Lab, library: Library): Promise<Served> {
  const source = `${WORKERS[library]}
    import { router } from "./sites/site.ts";
    let app;
    export default { fetch: (request, env, ctx) => (app ??= router(open(env.DB)))(request, env, ctx) };`;
  const { code } = await bundleWorker(source, { resolveDir: BENCH, plugins: [builtPackage(false)] });
  const { Miniflare } = createRequire(join(ROOT, "test/runtimes/package.json"))("miniflare");
  const worker = new Miniflare({
    modules: [{ type: "ESModule", path: "worker.js", contents: code }],
    compatibilityDate: "2026-04-01",
    compatibilityFlags: library === "doorward" ? [] : ["nodejs_compat"],
    bindings: { NODE_ENV: "production" },
    d1Databases: ["DB"],
    cf: false,
    host: "127.0.0.1",
  });
  lab.defer(() => worker.dispose());
  const url = (await worker.ready).origin;
  const relay = (request: Request): Promise<Response> =>
    fetch(request.url.replace(BASE_URL, url), { headers: request.headers });
  return { url, visitors: await enterVisitors(relay, 100) };
}

async function race(lab: Lab, name: string, ours: Served, peer: Served): Promise<string[]> {
  const script = join(lab.folder(), "visitors.lua");
  const load =
    ({ url, visitors }: Served, path: string) =>
    async (): Promise<{ perSecond: number; p99Ms: number }> => {
      writeFileSync(script, wrkScript(visitors));
      const { stdout } = await promisify(execFile)("wrk", ["-t1", "-c16", "-d1s", "-s", script, url + path]);
      const result = JSON.parse(stdout.slice(stdout.indexOf("{")));
      if (result.wrong > 0) throw new Error(`${name} gave ${result.wrong} wrong answers at ${path}.`);
      return result;
    };
  const runs = { open: load(ours, "/open"), ours: load(ours, "/private"), peer: load(peer, "/private") };
  await interleave(2, { ours: runs.ours, peer: runs.peer });
  const cells = Object.values(await interleave(3, runs)).map(
    (rounds) =>
      `${spread(rounds.map((round) => round.perSecond))}, p99 ${figure(median(rounds.map((round) => round.p99Ms)))} ms`,
  );
  return [name, ...cells];
}

export async function http(lab: Lab): Promise<Report> {
  const arrangements: Record<string, Arrangement> = {
    "Node, Postgres": { database: "postgres" },
    "Node, SQLite": { database: "sqlite" },
    "Node, cookie": { database: "sqlite", sessions: "cookie" },
  };
  const rows: string[][] = [];
  for (const [name, arrangement] of Object.entries(arrangements)) {
    const [ours, peer] = await lab.pair(arrangement);
    rows.push(await race(lab, name, ...(await Promise.all([onNode(lab, ours), onNode(lab, peer)]))));
  }
  rows.push(
    await race(
      lab,
      "Local workerd, D1",
      await onWorkerd(lab, "doorward"),
      await onWorkerd(lab, "better-auth"),
    ),
  );
  return {
    title: "Requests a second over HTTP",
    body: table(["", "Unprotected route", "Doorward", "Better Auth"], rows),
  };
}
