import { node, serve } from "doorward/node";
import { start } from "./server.ts";

await start(node(), serve);
