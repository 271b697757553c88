import { bun, serve } from "doorward/bun";
import { start } from "./server.ts";

await start(bun(), serve);
