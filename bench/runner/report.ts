import { figure } from "./statistics.ts";

export function table(head: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[]): string => `| ${cells.join(" | ")} |`;
  return [line(head), `|${"---|".repeat(head.length)}`, ...rows.map(line)].join("\n");
}

export interface Target {
  measure: string;
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
}

/** What a section found. */
export interface Report {
  title: string;
  body: string;
  targets?: Target[];
}

export function isMet({ value, atLeast = -Infinity, atMost = Infinity }: Target): boolean {
  return value >= atLeast && value <= atMost;
}

export function targetTable(targets: Target[]): string {
  return table(
    ["Measure", "Result", "Target", ""],
    targets.map((target) => {
      const { measure, value, unit, atLeast, atMost = Infinity } = target;
      const limit = atLeast === undefined ? `at most ${figure(atMost)}` : `at least ${figure(atLeast)}`;
      return [measure, figure(value) + unit, limit + unit, isMet(target) ? "met" : "**missed**"];
    }),
  );
}
