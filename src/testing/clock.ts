export interface TestClock {
  now(): number;
  advance(ms: number): void;
}

/** A clock for the `clock` option that moves only when told to. It starts at the present by default. */
export function testClock(startMs: number = Date.now()): TestClock {
  let nowMs = startMs;
  return {
    now: () => nowMs,
    advance(ms) {
      nowMs += ms;
    },
  };
}
