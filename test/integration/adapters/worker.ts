import { cloudflare } from "../../../adapters/cloudflare.ts";
import { probe } from "./probe.ts";

const runtime = cloudflare();
const handle = probe(runtime);
let background = "not done";

export default {
  fetch(request: Request, ...rest: unknown[]) {
    const { pathname } = new URL(request.url);
    if (pathname === "/") return handle(request, ...rest);
    if (pathname === "/start") {
      const work = new Promise((resolve) => setTimeout(resolve, 50)).then(() => {
        background = "done";
      });
      runtime.waitUntil?.(work, rest);
    }
    return new Response(background);
  },
};
