export interface Mutation {
  /** The check that is taken out. */
  name: string;
  /** Below src/. */
  file: string;
  /** Code that occurs once in the file, however it is wrapped. «These marks» hold the expression to replace. */
  code: string;
  /** Stands in for that expression. It may not `await`. */
  becomes: string;
  /** Below test/, without `.test.ts`. */
  testFile: string;
  /** Part of the name of the test that must notice. */
  testName: string;
}

type Row = [name: string, code: string, becomes: string, test: `${string}: ${string}`];

/** Mutations by source file. A row's test is written `file: part of its name`. */
export function mutationsOf(table: Record<string, Row[]>): Mutation[] {
  return Object.entries(table).flatMap(([file, rows]) =>
    rows.map(([name, code, becomes, test]) => {
      const [testFile, ...words] = test.split(": ");
      return { name, file, code, becomes, testFile: `test/${testFile}.test.ts`, testName: words.join(": ") };
    }),
  );
}

function patternOf(code: string): RegExp {
  const tokens = code.replace(/,\s*(?=[)\]}])/g, "").match(/\w+|\S/g)!;
  const parts = tokens.map((token) => {
    if (token === "«" || token === "»") return token === "«" ? "(" : ")";
    const literal = token.replace(/\W/, "\\$&");
    return ")]}".includes(token) ? `(?:,\\s*)?${literal}` : literal;
  });
  return new RegExp(parts.join("\\s*"), "dg");
}

/** Puts each mutation behind a switch (see runner.ts), so that the source is loaded once for all of them. */
export function withSwitches(source: string, mutations: Mutation[]): string {
  const places = mutations.map((mutation) => {
    const found = [...source.matchAll(patternOf(mutation.code))];
    if (found.length === 1) return { ...mutation, span: found[0]!.indices![1]! };
    throw new Error(`"${mutation.name}": src/${mutation.file} has ${found.length} of: ${mutation.code}`);
  });
  let [text, limit] = [source, source.length];
  for (const { name, becomes, span } of places.sort((a, b) => b.span[0] - a.span[0])) {
    const [start, end] = span;
    if (end > limit) throw new Error(`"${name}" overlaps another mutation.`);
    const isOn = `globalThis.mutant?.name === ${JSON.stringify(name)}`;
    const switched = ` (${isOn} ? globalThis.mutant.evaluate(() => (${becomes})) : (${text.slice(start, end)}))`;
    text = text.slice(0, start) + switched + text.slice(end);
    limit = start;
  }
  return text;
}
