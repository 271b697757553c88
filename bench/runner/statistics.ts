export function percentile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length * fraction)] ?? Number.NaN;
}

export const median = (values: number[]): number => percentile(values, 0.5);

/** Three significant digits. */
export const figure = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 3 });

/** The median, then the lowest and the highest. */
export function spread(values: number[], unit = ""): string {
  return `${figure(median(values))}${unit} (${figure(Math.min(...values))}–${figure(Math.max(...values))})`;
}

/** Runs each in turn, round after round, so that whatever else the machine does slows all alike. */
export async function interleave<Name extends string, Result>(
  rounds: number,
  runs: Record<Name, (round: number) => Promise<Result>>,
): Promise<Record<Name, Result[]>> {
  const names = Object.keys(runs) as Name[];
  const results = Object.fromEntries(names.map((name) => [name, [] as Result[]])) as Record<Name, Result[]>;
  for (let round = 0; round < rounds; round++) {
    for (const name of round % 2 ? names.toReversed() : names) results[name].push(await runs[name](round));
  }
  return results;
}
