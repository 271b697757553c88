import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BENCH, EXPORTS, ROOT } from "../runner/build.ts";
import type { Lab } from "../runner/lab.ts";
import { type Report, table } from "../runner/report.ts";
import { interleave, spread } from "../runner/statistics.ts";
import type { Library } from "../sites/site.ts";

/** Checks one app against the declarations that the library ships. Throws on a type error. */
function compiler(lab: Lab, library: Library): () => Promise<number> {
  const paths = Object.entries(EXPORTS).map(([name, { types = "" }]) => [
    join("doorward", name),
    [join(ROOT, types)],
  ]);
  const compilerOptions = {
    module: "nodenext",
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
    paths: Object.fromEntries(paths),
  };
  const project = join(lab.folder(), "tsconfig.json");
  writeFileSync(project, JSON.stringify({ compilerOptions, files: [join(BENCH, "apps", `${library}.ts`)] }));
  return async () => {
    const startMs = performance.now();
    execFileSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", project], { stdio: ["ignore", 2, 2] });
    return performance.now() - startMs;
  };
}

export async function types(lab: Lab): Promise<Report> {
  const { ours, peer } = await interleave(5, {
    ours: compiler(lab, "doorward"),
    peer: compiler(lab, "better-auth"),
  });
  const rows = [["`tsc`", spread(ours, " ms"), spread(peer, " ms")]];
  return { title: "Type-checking a small app", body: table(["", "Doorward", "Better Auth"], rows) };
}
