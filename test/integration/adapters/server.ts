import process from "node:process";
import * as onBun from "../../../adapters/bun.ts";
import * as onDeno from "../../../adapters/deno.ts";
import * as onNode from "../../../adapters/node.ts";
import { probe } from "./probe.ts";

const [name, mode, port = "0"] = process.argv.slice(2);
const { serve } = name === "bun" ? onBun : name === "deno" ? onDeno : onNode;
const runtime = name === "bun" ? onBun.bun() : name === "deno" ? onDeno.deno() : onNode.node();
const handle = probe(runtime);

async function handler(request: Request, ...rest: unknown[]) {
  const { pathname } = new URL(request.url);
  if (pathname === "/") return handle(request, ...rest);
  console.log("received");
  await new Promise(
    (resolve) => pathname === "/slow" && process.once("SIGTERM", () => setTimeout(resolve, 100)),
  );
  console.log("answered");
  return new Response("finished");
}

if (mode === "script") {
  runtime.repeat?.(() => {}, 1000);
  const body = JSON.stringify({ hasher: "argon2id", password: "one" });
  console.log(await (await handle(new Request("http://localhost", { method: "POST", body }))).json());
} else {
  serve(handler, {
    port: Number(port),
    shutdownTimeoutMs: mode === "impatient" ? 100 : 600_000,
    onListen: (url) => console.log(url),
    async onShutdown() {
      await runtime.close?.();
      console.log("shut down");
    },
  });
}
