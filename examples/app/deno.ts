import { deno, serve } from "doorward/deno";
import { start } from "./server.ts";

await start(deno(), serve);
