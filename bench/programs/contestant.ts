// Holds one site, on any runtime. Reads a command a line, and answers each with a line of JSON.
import process from "node:process";
import { createInterface } from "node:readline";
import { Commands } from "../contestant/commands.ts";
import { openSite } from "../sites/open.ts";

const setup = JSON.parse(process.argv[2] ?? "");
const commands = new Commands(await openSite(setup), setup);
for await (const line of createInterface({ input: process.stdin })) {
  const [name, ...input] = JSON.parse(line);
  console.log(`answer ${JSON.stringify((await Reflect.get(commands, name).apply(commands, input)) ?? null)}`);
}
process.exit(0);
