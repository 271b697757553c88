// Takes each safety check out of a copy of the source, and fails unless a test notices.
// `npm run mutations -- WORD…` runs only the checks with one of the words in their name.
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { startVitest, type TestModule } from "vitest/node";
import { type Mutation, withSwitches } from "./mutation.ts";
import type { Verdict } from "./runner.ts";
import { MUTATIONS } from "./table.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const COPIED = ["src", "adapters", "test", "package.json", "tsconfig.json", "vitest.config.ts"];

function copyWithSwitches(copy: string, mutations: Mutation[]) {
  const filter = (path: string) => basename(path) !== "node_modules";
  for (const name of COPIED) cpSync(join(ROOT, name), join(copy, name), { recursive: true, filter });
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  for (const file of new Set(mutations.map((each) => each.file))) {
    const path = join(copy, "src", file);
    const own = mutations.filter((each) => each.file === file);
    writeFileSync(path, withSwitches(readFileSync(path, "utf8"), own));
  }
  writeFileSync(
    join(copy, "test/mutations/table.ts"),
    `export const MUTATIONS = ${JSON.stringify(mutations)};`,
  );
}

async function runTests(copy: string, mutations: Mutation[]) {
  const vitest = await startVitest("test", [...new Set(mutations.map((each) => each.testFile))], {
    root: copy,
    watch: false,
    cache: false,
    isolate: false,
    maxWorkers: Math.min(4, availableParallelism()),
    runner: join(copy, "test/mutations/runner.ts"),
    reporters: [{}],
  });
  await vitest.close();
  return vitest.state.getTestModules();
}

function outcomeOf({ name, testFile }: Mutation, modules: TestModule[]) {
  const module = modules.find(({ moduleId }) => moduleId.endsWith(testFile));
  const [loadError] = module?.errors() ?? [];
  if (loadError) return { verdict: "not loaded", error: loadError.message };
  const outcomes = [...(module?.children.allTests() ?? [])].flatMap((test) => {
    const { verdicts = [] } = test.meta() as {
      verdicts?: { name: string; verdict: Verdict; error?: string }[];
    };
    const { state, errors } = test.result();
    return verdicts
      .filter((each) => each.name === name)
      .map((each) => (state === "passed" ? each : { verdict: "fails anyway", error: errors?.[0]?.message }));
  });
  const best = outcomes.find(({ verdict }) => verdict === "caught");
  const reached = outcomes.find(({ verdict }) => verdict !== "never reached");
  return best ?? reached ?? outcomes[0] ?? { verdict: "no such test", error: "" };
}

const words = process.argv.slice(2);
const mutations = MUTATIONS.filter(
  ({ name }) => words.length === 0 || words.some((word) => name.includes(word)),
);
if (mutations.length === 0) throw new Error("No check has such a word in its name.");
const copy = mkdtempSync(join(tmpdir(), "doorward-mutations-"));
try {
  copyWithSwitches(copy, mutations);
  const modules = await runTests(copy, mutations);
  let caught = 0;
  for (const mutation of mutations) {
    const { verdict, error = "" } = outcomeOf(mutation, modules);
    console.log(`${verdict.padEnd(15)} ${mutation.name.padEnd(48)} ${error.split("\n")[0]!.slice(0, 90)}`);
    if (verdict === "caught") caught++;
    else console.log(`  Expected of ${mutation.testFile}: "${mutation.testName}"`);
  }
  console.log(`\n${caught} of ${mutations.length} caught, in ${Math.round(process.uptime())} s.`);
  process.exitCode = caught === mutations.length ? 0 : 1;
} finally {
  rmSync(copy, { recursive: true, force: true });
}
