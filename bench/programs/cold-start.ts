// Prints the milliseconds from before the first import of a library to the end of its first check.
import { check } from "../contestant/visitors.ts";
import { openSite } from "../sites/open.ts";

const { setup, visitor } = JSON.parse(process.argv[2] ?? "");
const startMs = performance.now();
await check((await openSite(setup)).guarded, visitor);
console.log(performance.now() - startMs);
process.exit(0);
