import fc from "fast-check";
import { expect, test } from "vitest";

declare module "vitest" {
  interface TaskMeta {
    cases?: number;
  }
}

/** `npm run fuzz` sets this. `npm test` runs a hundredth of the cases, always the same ones. */
const LONG_SEED = process.env.DOORWARD_FUZZ_SEED;

export interface Plan {
  /** In the long run. */
  cases: number;
  /** In `npm test`. Default: a hundredth. */
  quickCases?: number;
  /** Outcomes that some case must report, so that a property cannot pass by never meeting them. */
  reaches?: string[];
}

export type Reach = (outcome: string) => void;
type Predicate<Value> = (value: Value, reach: Reach) => unknown;

/** A property whose cases share something that `open` makes, such as an app. A case fails by throwing. */
export function holdsWith<Value>(
  name: string,
  { cases, quickCases = Math.ceil(cases / 100), reaches = [] }: Plan,
  values: fc.Arbitrary<Value>,
  open: () => Predicate<Value> | Promise<Predicate<Value>>,
) {
  test(name, async ({ task }) => {
    const predicate = await open();
    const reached = new Set<string>();
    const property = fc.asyncProperty(values, async (value) => {
      await predicate(value, (outcome) => reached.add(outcome));
    });
    const result = await fc.check(property, {
      seed: Number(LONG_SEED ?? 1),
      numRuns: LONG_SEED ? cases : quickCases,
    });
    task.meta.cases = result.numRuns;
    if (result.failed) throw new Error(fc.defaultReportMessage(result), { cause: result.errorInstance });
    expect(
      reaches.filter((outcome) => !reached.has(outcome)),
      "outcomes that no case reached",
    ).toEqual([]);
  });
}

export function holds<Value>(
  name: string,
  plan: Plan,
  values: fc.Arbitrary<Value>,
  predicate: Predicate<Value>,
) {
  holdsWith(name, plan, values, () => predicate);
}
