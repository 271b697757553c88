import { type RunnerTestCase, TestRunner } from "vitest";
import { MUTATIONS } from "./table.ts";

export type Verdict = "caught" | "survived" | "never reached" | "threw by itself" | "timed out";

/** What the switches in the copied source ask. */
class Mutant {
  readonly name: string;
  isReached = false;
  hasThrown = false;

  constructor(name: string) {
    this.name = name;
  }

  evaluate(replacement: () => unknown) {
    this.isReached = true;
    try {
      return replacement();
    } catch (error) {
      this.hasThrown = true;
      throw error;
    }
  }

  verdict(errors: { message: string }[]): Verdict {
    if (this.hasThrown) return "threw by itself";
    if (!this.isReached) return "never reached";
    if (errors.length === 0) return "survived";
    return errors.some(({ message }) => /^(Test|Hook) timed out/.test(message)) ? "timed out" : "caught";
  }
}

const switches = globalThis as { mutant?: Mutant };

/**
 * Repeats a test under each mutation that names it, and then with none. That last run is the test's result,
 * so one that fails anyway, or cannot be repeated, catches nothing.
 */
export default class MutationRunner extends TestRunner {
  readonly #caught = new Set<string>();
  #waiting: string[] = [];

  override async onBeforeRunTask(test: RunnerTestCase) {
    this.#waiting = MUTATIONS.filter(
      ({ name, testFile, testName }) =>
        test.file.name === testFile && test.name.includes(testName) && !this.#caught.has(name),
    ).map(({ name }) => name);
    if (this.#waiting.length === 0) test.mode = "skip";
    test.repeats = this.#waiting.length;
    await super.onBeforeRunTask(test);
  }

  override onBeforeTryTask(test: RunnerTestCase) {
    const name = this.#waiting.shift();
    switches.mutant = name === undefined ? undefined : new Mutant(name);
    super.onBeforeTryTask(test);
  }

  onAfterRetryTask(test: RunnerTestCase) {
    const { mutant } = switches;
    if (!mutant) return;
    const errors = test.result!.errors ?? [];
    const verdict = mutant.verdict(errors);
    if (verdict === "caught") this.#caught.add(mutant.name);
    const meta = test.meta as { verdicts?: object[] };
    meta.verdicts = [...(meta.verdicts ?? []), { name: mutant.name, verdict, error: errors[0]?.message }];
    Object.assign(test.result!, { state: "run", errors: undefined });
  }
}
