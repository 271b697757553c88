import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { startVitest } from "vitest/node";

const USAGE = "Usage: npm run fuzz -- [--seed NUMBER] [part of a file's name]";
const LEAST_CASES = 1_000_000;

const { values, positionals } = parseArgs({ options: { seed: { type: "string" } }, allowPositionals: true });
const seed = values.seed ?? String(randomInt(1e9));
if (!/^\d{1,9}$/.test(seed)) {
  console.error(USAGE);
  process.exit(2);
}

console.log(`Seed ${seed}`);
const filters =
  positionals.length > 0
    ? positionals.map((part) => `test/fuzz/${part}`)
    : ["test/fuzz/", "test/routes/bad-input"];
const options = { watch: false, maxWorkers: "100%", testTimeout: 0, env: { DOORWARD_FUZZ_SEED: seed } };
const vitest = await startVitest("test", filters, options);

let total = 0;
for (const module of vitest.state.getTestModules()) {
  for (const test of module.children.allTests()) {
    const { cases = 0 } = test.meta() as { cases?: number };
    total += cases;
    if (cases > 0) console.log(`${cases.toLocaleString("en").padStart(9)}  ${test.name}`);
  }
}
if (positionals.length === 0 && total < LEAST_CASES) process.exitCode = 1;
console.log(
  `${process.exitCode ? "FAILED after" : "Passed"} ${total.toLocaleString("en")} cases with seed ${seed}.`,
);
